import pytest

from livereader.document import Kind, plain_line
from livereader.questions.appearance import appearance_of, is_same_thing
from livereader.questions.pieces import pieces_of
from tools.questions.things import lines_in

TABLETS = (
    "# Prednisone\n\n2.5 mg tablets\n\nSwallow whole with water.\n\nKeep in a dry place.\n\nEXP 03/31\n\nLOT A4471"
)
YOGHURT = (
    "# Dale Farm\n\nThick yoghurt\n\nMade in Devon\n\nKeep cold and eat soon.\n\nWith real strawberry pieces inside."
)


def looks(printed, number=""):
    return appearance_of(
        pieces_of([*lines_in(printed), *[plain_line(f"Barcode: {number}", 99, Kind.CODE)] * bool(number)])
    )


@pytest.mark.parametrize(
    ("printed", "old", "new", "is_same"),
    [
        (TABLETS, "03/31\n\nLOT A4471", "11/32\n\nLOT B9020", True),
        (TABLETS, "water", "watcr", True),
        (TABLETS, "Keep in a dry place.", "", True),
        (TABLETS, "2.5", "25", False),
        (TABLETS, "2.5", "5", False),
        (TABLETS, "2.5 mg ", "", False),
        (TABLETS, "Prednisone", "Prednisolone", False),
        (TABLETS, "Prednisone", "Prednisone Forte", False),
        (YOGHURT, "strawberry", "raspberry", False),
        (YOGHURT, "Thick yoghurt", "Thick yoghurt light", False),
    ],
)
def test_another_pack_is_the_same_thing_but_another_strength_or_flavour_is_not(printed, old, new, is_same):
    one, other = looks(printed), looks(printed.replace(old, new))
    assert is_same_thing(one, other) == is_same_thing(other, one) == is_same


def test_barcodes_decide_where_both_views_have_one():
    assert is_same_thing(looks(TABLETS, "9506000134352"), looks("", "09506000134352"))
    assert not is_same_thing(looks(TABLETS, "9506000134352"), looks(TABLETS, "96385074"))
    assert not looks("Milk").is_telling
