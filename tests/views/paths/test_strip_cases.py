"""A strip shows the right block, steps and backdrop for events, duals, punctured codes and a running encoder."""

import pytest

from tests.views.documents import document
from trellisgui.codes.termination import SUBCODE, TAIL_BITING
from trellisgui.computing.work import Work
from trellisgui.document.view import Pick, Selection
from trellisgui.views.common.shown_trellis import one_side
from trellisgui.views.paths.highlighted_paths import HighlightedPath, distance_notes
from trellisgui.views.paths.strip import BREAK, Strip, StripContent
from trellisgui.views.paths.unrolled_contents import choose_content

SIDE = one_side(document("(7, 5)", 8, "subcode"))


def path(bits, side=SIDE):
    return HighlightedPath(dict(enumerate(side.trellis.walk(0, [(int(bit),) for bit in bits]))), "p", "p", "p")


def content_of(made, form="auto"):
    return choose_content(made, one_side(made), form, Work(), most_rows=8).content


@pytest.mark.parametrize(
    ("kept", "sections", "termination"),
    [(Pick("event", weight=5), 5, SUBCODE), (Pick("input", inputs=((1,),)), 8, TAIL_BITING)],
)
def test_only_events_alone_get_a_block_as_long_as_the_longest(kept, sections, termination):
    """In the order of their inputs, the first events of (7, 5) with weight 5 and 6 are 100 and 10100."""
    block = content_of(document("(7, 5)", selection=Selection("event", weight=6, kept=(kept,)))).side.block
    assert (block.sections, block.termination) == (sections, termination)


def test_a_catastrophic_loop_is_drawn_closed():
    made = document("(6, 5)", 8, "subcode", Selection("loop"), as_entered=True)
    assert content_of(made).side.block.termination == TAIL_BITING


@pytest.mark.parametrize(
    ("rows", "state", "has_unused"), [(4, None, False), (4, 0, True), (4, 1, True), (3, None, True)]
)
def test_a_backdrop_keeps_unused_branches_for_a_clicked_state_or_among_some_rows(rows, state, has_unused):
    assert StripContent(SIDE, range(rows), "faint", state=state).has_unused_branches == has_unused


@pytest.mark.parametrize(("now", "first"), [(0, 0), (2, 1), (8, 7)])
def test_the_step_just_taken_is_the_last_to_be_left_out(now, first):
    assert StripContent(SIDE, range(4), "all", [path("100")], now=now).active_times()[0] == first


def test_a_step_with_weight_is_active_even_in_the_zero_state():
    side = one_side(document("[1, 1]"))
    assert StripContent(side, [0], "all", [path("0101", side)]).active_times() == [1, 3]


@pytest.mark.parametrize(("rows", "is_whole"), [([0, 1, 2], True), ([0, 1, 3], False)])
def test_one_missing_step_makes_a_break_and_one_missing_row_cuts_a_path(rows, is_whole):
    strip = Strip(StripContent(SIDE, rows, "faint", [path("100")]), 10)
    strip.spread(dict.fromkeys([0, 1, 2, 4], 20))
    assert (strip.breaks, strip.shows_whole_paths) == ([60 + BREAK / 2], is_whole)


def test_equal_paths_are_at_distance_zero():
    (note,) = distance_notes([path("100"), path("100")])
    assert "".join(run.text for run in note.text) == "The two paths are at Hamming distance 0."
