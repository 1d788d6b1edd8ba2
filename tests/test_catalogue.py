import hashlib
import io
import threading
import zipfile
from dataclasses import replace
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest

from livereader.catalogue import Download, Model, catalogue, fetch, is_whole
from livereader.errors import MissingError
from livereader.language.profile import language, language_codes


@pytest.fixture
def published(tmp_path):
    (folder := tmp_path / "site").mkdir()
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=folder)) as server:
        threading.Thread(target=server.serve_forever, args=(0.05,), daemon=True).start()

        def publish(name, content):
            (folder / name).write_bytes(content)
            return Download(
                f"http://127.0.0.1:{server.server_port}/{name}", len(content), hashlib.sha256(content).hexdigest()
            )

        yield publish
        server.shutdown()


@pytest.fixture
def voice(published):
    return Model("v", "voice", [published("v.onnx", bytes(600_000)), published("v.onnx.json", b"{}")], "en", "", True)


def test_a_voice_and_a_listener_arrive_whole_with_progress(voice, published, models):
    archive, done = io.BytesIO(), []
    with zipfile.ZipFile(archive, "w") as files:
        files.writestr("ear/am/final.mdl", "model")
    listener = Model("ear", "listener", [published("ear.zip", archive.getvalue())], "en", "", True)
    for model in (voice, listener):
        fetch(model, done.append)
        assert is_whole(model)
    assert sum(done) == voice.size + listener.size
    assert sorted(path.name for path in models.iterdir()) == ["ear", "v.onnx", "v.onnx.json"]


@pytest.mark.parametrize("fault", [{"sha256": "0" * 64}, {"size": 3}, {"url": "gone"}])
def test_a_wrong_download_leaves_nothing(voice, models, fault):
    fault = {"url": voice.files[1].url + ".gone"} if "url" in fault else fault
    with pytest.raises(MissingError):
        fetch(replace(voice, files=[voice.files[0], replace(voice.files[1], **fault)]), lambda _: None)
    assert not list(models.iterdir())


def test_an_interrupted_download_leaves_nothing(voice, models):
    def interrupt(_):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        fetch(voice, interrupt)
    assert not list(models.iterdir())


def test_each_language_names_models_that_are_listed_with_a_checksum():
    for tongue in map(language, language_codes()):
        for name in filter(None, (tongue.voice, tongue.listener)):
            assert catalogue()[name].language == tongue.code
            assert all(len(file.sha256) == 64 or len(file.md5) == 32 for file in catalogue()[name].files)
