import io

import numpy as np
import pytest
from PIL import Image, ImageOps

from livereader.errors import InputError
from livereader.vision.image import jpeg
from livereader.vision.image.jpeg import bands_of, decoded

PIXELS = np.random.default_rng(0).integers(0, 256, (1003, 905, 3), np.uint8)


def saved(orientation=1, **how):
    exif, file = Image.Exif(), io.BytesIO()
    exif[0x0112] = orientation
    Image.fromarray(PIXELS).save(file, "JPEG", quality=95, exif=exif, **how)
    return file.getvalue()


def plainly_decoded(content, reduction=1):
    image = Image.open(io.BytesIO(content))
    image.draft("L", (image.width // reduction, image.height // reduction))
    return np.asarray(ImageOps.exif_transpose(image))


@pytest.fixture(autouse=True)
def four_cores(monkeypatch):
    monkeypatch.setattr(jpeg, "threads", lambda: 4)


@pytest.mark.parametrize("subsampling", [0, 1, 2])
@pytest.mark.parametrize("markers", [{"restart_marker_rows": 1}, {"restart_marker_blocks": 3}], ids=str)
def test_bands_give_the_very_pixels_of_the_whole(markers, subsampling):
    content = saved(subsampling=subsampling, **markers)
    assert len(bands_of(content, 4)) == 4
    assert np.array_equal(decoded(content, "L", 1003), plainly_decoded(content))
    assert np.array_equal(decoded(content, "L", 500), plainly_decoded(content, 2))


@pytest.mark.parametrize("how", [{}, {"progressive": True, "restart_marker_rows": 1}], ids=str)
def test_a_file_that_cannot_be_cut_is_decoded_whole(how):
    content = saved(**how)
    assert bands_of(content, 4) == [content]
    assert np.array_equal(decoded(content, "L", 1003), plainly_decoded(content))


@pytest.mark.parametrize("orientation", range(1, 9))
def test_every_orientation_flag(orientation):
    content = saved(orientation, restart_marker_rows=1)
    assert np.array_equal(decoded(content, "L", 1003), plainly_decoded(content))


@pytest.mark.parametrize("lost", [500, 400_000])
def test_a_file_that_is_cut_short_is_refused_even_within_its_last_band(lost):
    with pytest.raises(InputError, match="cut short"):
        decoded(saved(restart_marker_rows=1)[:-lost], "L", 1003)
