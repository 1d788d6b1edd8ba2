"""The true answers from which the layout's network learns."""

from livereader.layout.relations import Relation
from tools.generator.truth import MadePage, TrueBlock, TrueWord
from tools.layout.examples import example


def test_a_paragraph_over_two_columns_is_never_one_block_across_the_gutter():
    words = [
        TrueWord("incomprehensibilities", left, left + 200, 100 + 24 * line, 20, False, 0, False)
        for left in (100, 400)
        for line in range(8)
    ]
    found = example(MadePage("leaflet", 0, 700, 400, tuple(words), (TrueBlock("paragraph", None, None, 0),), {}), 1)
    is_one_block = found.relations[:, Relation.BLOCK] == 1
    assert found.edges.is_beside.any() and is_one_block.any() and not is_one_block[found.edges.is_beside].any()
