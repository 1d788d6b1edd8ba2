"""A share of `make accuracy`, with room for the small differences between processors."""

import pytest

from tools.accuracy import kept
from tools.accuracy.made import NAMES, baseline, made_scores, shares
from tools.generator.browser import KINDS

TOLERANCE = 0.04


@pytest.mark.parametrize("start", [0, 1])
def test_a_made_page_of_each_kind_scores_as_in_the_baseline(start, tmp_path, monkeypatch):
    monkeypatch.setattr(kept, "FOLDER", tmp_path)
    names = NAMES[start : len(KINDS) : 2]
    now, before = shares(dict(made_scores(names)).values()), shares(map(baseline().__getitem__, names))
    assert now.keys() == before.keys() >= {"order", "blocks", "pairs", "characters"}
    assert {measure: share for measure, share in now.items() if share < before[measure] - TOLERANCE} == {}
