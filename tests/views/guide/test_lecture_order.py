"""The words of a lecture, and where it goes from a view that is not on its way."""

from dataclasses import replace

from tests.views.documents import document
from trellisgui.graphics.text.rich import as_text
from trellisgui.views.catalogue import KINDS
from trellisgui.views.guide.lecture import explanation_of, neighbour


def test_a_view_without_an_explanation_is_explained_by_its_tip():
    assert as_text(explanation_of(KINDS["states"])).startswith("The state diagram is the trellis without its time")
    assert as_text(explanation_of(replace(KINDS["states"], name="new", tip="Costs $5"))) == "Costs $5."


def test_a_lecture_leaves_a_table_but_never_leads_to_one():
    shown = document("(5, 7)")
    assert [neighbour(KINDS["transitions"], shown, by).name for by in (-1, 1)] == ["trellis", "unrolled"]
    assert [neighbour(KINDS["trellis"], shown, by) for by in (-1, 1)] == [None, KINDS["unrolled"]]


def test_a_view_that_does_not_apply_has_no_neighbours():
    assert [neighbour(KINDS["crc"], document("(5, 7)"), by) for by in (-1, 1)] == [None, None]
