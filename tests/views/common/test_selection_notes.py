"""Each kind of selection gives the path and the notes that are worked out by hand, mostly for the code (7, 5)."""

from dataclasses import replace

import pytest

from tests.views.documents import document
from trellisgui.codes.trellis import Branch
from trellisgui.computing.work import Work
from trellisgui.document.view import Pick, Selection
from trellisgui.graphics.page import Page
from trellisgui.graphics.text.rich import as_text
from trellisgui.views.common.highlighted import Selected
from trellisgui.views.common.selected_path import kept_paths, selected, with_typed_path_whole
from trellisgui.views.common.shown_trellis import one_side

IMPULSE = (Branch(0, (1,), (1, 1), 1), Branch(1, (0,), (1, 0), 2), Branch(2, (0,), (1, 1), 0))
FEEDBACK = "[1, (1+D^2)/(1+D+D^2)]"


def bits(text):
    return tuple((int(bit),) for bit in text)


def chosen_in(made, **options):
    return selected(made, one_side(made), Work(), **options)


def notes_of(chosen):
    return [as_text(note.text) for note in chosen.notes]


@pytest.mark.parametrize(
    ("done", "last", "present"), [(None, None, None), (0, None, 1), (1, IMPULSE[1], 2), (2, IMPULSE[2], 0)]
)
def test_a_running_encoder_highlights_only_its_last_branch(done, last, present):
    chosen = Selected(IMPULSE[1:], done=done)
    lit = set(IMPULSE[1:]) if done is None else {last} - {None}
    assert (chosen.last, chosen.present, chosen.highlighted) == (last, present, lit)
    assert chosen.taken == IMPULSE[1:][:done]
    assert {branch for branch in IMPULSE if chosen.includes([branch])} == lit


def test_a_clicked_state_highlights_the_branches_that_enter_or_leave_it():
    assert [Selected(state=1).includes([branch]) for branch in IMPULSE] == [True, True, False]


def test_a_punctured_path_is_split_into_its_steps():
    made = document("(7, 5)\npuncture: 110;101", selection=Selection("path", time=2, inputs=((1, 0, 0),), step=1))
    side, chosen = one_side(made), chosen_in(made)
    assert chosen.steps_run(side) == 9
    assert chosen.at_steps(side, [1, 2]).highlighted == {Branch(1, (0,), (1,), 2), Branch(2, (0,), (1,), 0)}


@pytest.mark.parametrize(
    ("selection", "expected"),
    [
        (Selection("path", source=1, inputs=bits("01")), ["Path with input 0 1, output 10 00, weight 1."]),
        (
            Selection("path", inputs=bits("100000000000")),
            [f"Path with input 1{' 0' * 11}, output 11 10 11{' 00' * 9}, weight 5."],
        ),
        (
            Selection("path", inputs=bits("1000000000000")),
            [f"Path with input …{' 0' * 12}, output … 10 11{' 00' * 10}, weight 5."],
        ),
        (
            Selection("path", source=1, inputs=bits("0"), step=0),
            ["Start in state 10.", "Path with input 0, output 10, weight 1."],
        ),
        (
            Selection("path", source=1, inputs=bits("0"), step=9),
            [
                "Step 1 of 1: in state 10, input 0 gives output 10 and state 01.",
                "Path with input 0, output 10, weight 1.",
            ],
        ),
        (Selection("input", inputs=bits("1")), ["The whole output sequence has weight 5.", "The input's tail is 0 0."]),
        (Selection("input", inputs=bits("10")), ["The whole output sequence has weight 5.", "The input's tail is 0."]),
        (Selection("input", inputs=bits("1000")), ["The whole output sequence has weight 5."]),
        (
            Selection("input", inputs=bits("10001")),
            [
                "The whole output sequence has weight 5.",
                "Only the input's first N = 4 sections are used. Decode has it whole.",
            ],
        ),
        (
            Selection("input", inputs=bits("001")),
            [
                "The whole output sequence has weight 3.",
                "The path is no codeword: the input leaves no room for its tail.",
            ],
        ),
        (Selection("input"), []),
        (Selection("event", weight=4), ["No event has weight 4."]),
        (Selection("event", weight=7, index="6"), ["Event 3 of 4 with weight 7."]),
        (Selection("weight", weight=99), ["No codeword has weight 99 at this N.", "Codeword 1 of 1 with weight 6."]),
        (Selection("row", time=3), ["A row of the generator matrix, of weight 5."]),
        (Selection("loop"), ["This encoder has no loop of weight zero with a nonzero input."]),
        # The inputs 0010, 1010, 0110 and 1110 lead from 00 to 01, with weights 3, 4, 5 and 6.
        (Selection("entry", target=2, index="5"), ["Path 2 of 4 from 00 to 01, with weight 4."]),
    ],
)
def test_the_notes_of_a_selection(selection, expected):
    assert notes_of(chosen_in(document("(7, 5)", 4, "subcode", selection))) == expected


def test_an_entry_is_its_branches_in_one_section_and_may_have_no_path():
    made = document("(7, 5)", 1, selection=Selection("entry", source=1, target=2))
    assert chosen_in(made, one_section=True) == Selected(parallel=frozenset([IMPULSE[1]]))
    cut = replace(document("(7, 5)", 4, selection=Selection("entry", target=2)), max_weight=2)
    assert notes_of(chosen_in(cut)) == ["No path that was counted leads from 00 to 01 in 4 sections."]


def test_feedback_may_let_no_start_state_close_an_input():
    made = document(FEEDBACK, 3, selection=Selection("input", inputs=bits("1")), as_entered=True)
    assert notes_of(chosen_in(made))[1:] == ["The path is no codeword: the feedback lets no start state close it."]


@pytest.mark.parametrize(
    ("sections", "second"), [(2000, "The input's tail is 0 0."), (2001, "Only the first 2000 sections are followed.")]
)
def test_a_typed_input_is_followed_for_a_bounded_number_of_sections(sections, second):
    chosen = chosen_in(document("(7, 5)", sections, "subcode", Selection("input", inputs=bits("1"))))
    assert (len(chosen.path), notes_of(chosen)[1:]) == (2000, [second])


def test_a_long_row_that_wraps_round_gives_a_warning():
    chosen = chosen_in(document("(7, 5)", 2001, selection=Selection("row")))
    assert notes_of(chosen) == ["A row that wraps round is followed for N up to 2000."]
    assert (chosen.path, chosen.notes[0].tone) == ((), "warning")


def test_a_loop_and_an_event_belong_to_the_unterminated_code():
    loop = chosen_in(document("[1+D, 1+D^2]", selection=Selection("loop"), as_entered=True))
    event = chosen_in(document("(7, 5)", selection=Selection("event", weight=5)))
    assert notes_of(loop) == ["From state 11, the input 1 repeated for ever sends only zeros."]
    assert (loop.is_unterminated, event.is_unterminated, event.path, event.steps) == (True, True, IMPULSE, 1)


@pytest.mark.parametrize(
    ("kind", "step", "width", "after"),
    [("input", 2, 252, None), ("input", 2, None, 2), ("input", 1, 252, 1), ("path", 2, 252, 2)],
)
def test_only_paper_shows_a_freshly_typed_path_whole(kind, step, width, after):
    made = document(selection=Selection(kind, inputs=bits("10"), step=step))
    assert with_typed_path_whole(made, Page(width)).selection.step == after


def test_kept_paths_keep_their_numbers_and_those_of_the_other_side_are_left_out():
    kept = (Pick("input", inputs=bits("1"), name="sent"), Pick("event", True, 5), Pick("path", inputs=bits("100")))
    made = document("(7, 5)", 3, "subcode", Selection(kept=kept))
    named = kept_paths(made, one_side(made), Work())
    assert [(name, chosen.path) for name, chosen in named] == [("sent", IMPULSE), ("path 3", IMPULSE)]


def test_the_duals_events_are_its_own_and_are_not_inverted():
    """The dual of [1, 1, 1] has the three words of weight 2."""
    made = document("[1, 1, 1]", selection=Selection("event", True, 2), path_side="dual")
    assert notes_of(chosen_in(made)) == ["Event 1 of 3 with weight 2."]
    for side in ("code", "dual"):
        running = Selection("path", side == "dual", inputs=bits("1"), step=1)
        chosen = chosen_in(document("5, 7 inverted: 2", selection=running, path_side=side))
        assert ("before inversion" in notes_of(chosen)[0]) == (side == "code")
