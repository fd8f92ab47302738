"""The picture of the Viterbi algorithm stands still from step to step, is narrated, and hides what was sent."""

import pytest

from tests.views.decoding.test_viterbi_as_read import COLUMN, TWO_INPUTS, picture, sending, written
from trellisgui.computing.work import Work
from trellisgui.graphics.page import Page
from trellisgui.graphics.shapes.drawing import Label
from trellisgui.graphics.text.rich import as_text
from trellisgui.views.catalogue import KINDS
from trellisgui.views.common.steps import DECODER_STEPS

PAGES = {"low pane": Page(), "tall pane": Page(room=(420, 380)), "column": Page(COLUMN), "slide": Page(340, height=150)}
WORDS = {
    "failure": sending(message="000", received="11 01 00 00 00"),
    "soft": sending("13, 17", message="101", noise="gaussian"),
    "two inputs": sending(TWO_INPUTS, message="10 01", view={"viterbi_labels": "output"}),
    "punctured": sending("(5, 7)\npuncture: 11;10", "tail-biting", received="1? 0 00 1"),
    "ternary": sending("gf3", "truncated", message="120", noise="errors"),
    "two strips": sending("gsm", message="10110"),
    "many states": sending("53, 75", message="10", noise="errors"),
}


def at_each_step(document, page, stride=1):
    kind = KINDS["viterbi"]
    last = kind.sheet(document, page, Work()).run
    return [
        kind.sheet(DECODER_STEPS.at(document, step), page, Work()) for step in (*range(0, last, stride), last, None)
    ]


def places(built, *parts):
    shapes = [shape for shape in built.figure.shapes if shape.part.startswith(parts) and hasattr(shape, "x")]
    return {(round(shape.x, 6), round(shape.y, 6)) for shape in shapes}


def fixed_parts(built):
    """Return the size, and the texts and places of the legend, the states' names and the names of the rows."""
    labels = [shape for shape in built.figure.shapes if isinstance(shape, Label)]
    fixed = [label for label in labels if label.part.startswith(("key/", "state/")) or label.part.endswith("/name")]
    return built.figure.width, built.figure.height, [(as_text(s.text), round(s.x, 6), round(s.y, 6)) for s in fixed]


@pytest.mark.parametrize(
    ("word", "page"),
    [
        pytest.param(word, page, marks=() if (i + j) % 4 == 0 else pytest.mark.slow)
        for i, word in enumerate(WORDS)
        for j, page in enumerate(PAGES)
    ],
)
def test_nothing_jumps_between_steps(word, page):
    *running, finished = at_each_step(WORDS[word], PAGES[page])
    for built in running:
        assert fixed_parts(built) == fixed_parts(finished)
        assert places(built, "received/") == places(finished, "received/")
        assert places(built, "metric/", "unreached") <= places(finished, "metric/", "unreached")
        assert places(built, "decoded/") <= places(finished, "decoded/")
        lefts, tops, rights, bottoms = zip(*(shape.bounds for shape in built.figure.shapes), strict=True)
        assert min(*lefts, *tops) >= 0 and max(rights) <= built.figure.width and max(bottoms) <= built.figure.height


def test_a_long_word_turns_its_pages_in_a_fixed_frame():
    *running, finished = at_each_step(sending(message="1011" * 26), PAGES["column"], stride=19)
    for built in running:
        assert fixed_parts(built) == fixed_parts(finished)
        assert places(built, "metric/", "unreached") <= places(finished, "metric/", "unreached")


def test_until_the_end_the_trellis_and_the_notes_depend_on_the_received_word_alone():
    def shown(built):
        shapes = [shape for shape in built.figure.shapes if not shape.group and not shape.part.startswith("key/")]
        return shapes, built.notes

    # Both messages differ from the decoded 100, so their legends agree.
    first, second = (at_each_step(sending(message=text, received="11 01 00 00 00"), Page()) for text in ("000", "011"))
    assert [shown(a) == shown(b) for a, b in zip(first, second, strict=True)] == [True] * 10 + [False] * 2
    for built in first[:10]:
        assert not any(getattr(shape, "ink", "") in ("orange", "green") for shape in shown(built)[0])
        assert written(built, "sent/") == ["sent"] and written(built, "unknown") == ["unknown to the decoder"]


def test_every_step_is_narrated():
    """Under (5, 7) the message 101 is sent as 11 01 00 01 11, through the states 10, 01, 10, 01 and 00."""
    sheets = at_each_step(sending(message="101", received="11 11 00 01 11"), Page())
    alone = "Each branch adds its metric, and no paths meet yet."
    assert [as_text(built.notes[0].text) for built in sheets[:-1]] == [
        "The decoder knows only the code and the received word. Every path starts in state 00, with metric 0.",
        "Step 1 of 5: 11 is received. Each branch adds its metric: the Hamming distance of its output from what is "
        "received. That output is shown in parentheses. State 10 leads with 0+0=0.",
        f"Step 2 of 5: 11 is received. {alone} State 01 shares the lead with 0+1=1.",
        "Step 3 of 5: 00 is received. Each state keeps its least sum: in state 10, 1+0=1 beats 4+2.",
        "Step 4 of 5, in the tail: 01 is received. Each state keeps its least sum: in state 01, 1+0=1 beats 2+2.",
        "Step 5 of 5, in the tail: 11 is received. Each state keeps its least sum: in state 00, 1+0=1 beats 3+2.",
        "The traceback starts in state 00, where the tail ends. "
        "Its survivor comes from state 01 at time 4, with input 0.",
        "Tracing back: the survivor into state 01 comes from state 10 at time 3, with input 0.",
        "Tracing back: the survivor into state 10 comes from state 01 at time 2, with input 1.",
        "Tracing back: the survivor into state 01 comes from state 10 at time 1, with input 0.",
        "Decoded 101, at distance 1: the message that was sent.",
    ]


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"termination": "tail-biting", "message": "10001", "step": 0}, "we follow the try from 10"),
        ({"termination": "tail-biting", "message": "10001", "step": 6}, "state 10, where this try began"),
        ({"termination": "truncated", "message": "011", "step": 4}, "state 11, which has the least metric"),
        ({"received": "?? ?? ?? 00 00", "step": 3}, "?? is received. In state 00, 0+0 ties with 0+0"),
        (
            {"received": "?? ?? ?? 00 00", "step": 3},
            "for the metric 0. 3 more states have ties. In a tie the upper branch survives.",
        ),
        ({"received": "11 11 00 10 00 11 00", "step": 6}, "are equal. In a tie the upper branch survives."),
        ({"received": "-1.5 0.3 1 -2 -1 -1", "step": 1}, "the magnitudes of the values that its output contradicts"),
        ({"received": "-1.5 0.3 1 -2 -1 -1", "step": 1}, "−1.5 0.3 is received"),
        ({"text": TWO_INPUTS, "message": "10 01 11", "step": 2}, "and the rest."),
        ({"text": TWO_INPUTS, "message": "10 01 11", "step": 7}, "at time 1, with input 01."),
    ],
)
def test_the_narration_of_other_codes_and_ends(given, words):
    assert words in as_text(picture(**given).notes[0].text)


@pytest.mark.parametrize("page", [Page(), Page(450, height=180, is_slide=True)])
def test_a_former_survivor_is_in_the_legend_and_stays_pale_to_the_end(page):
    sheets = at_each_step(sending(message="101", received="11 11 00 01 11"), page)
    pale = [{s.points for s in built.figure.shapes if s.part == "abandoned" and not s.group} for built in sheets]
    assert pale[5] and pale[5:11] == [pale[5]] * 6
    assert all("former survivor" in written(built, "") for built in sheets)


@pytest.mark.parametrize(("room", "is_under"), [((474, 198), True), ((529, 201), True), ((650, 190), False)])
def test_on_a_projector_the_legend_stands_under_a_trellis_that_is_not_shrunk(room, is_under):
    figure = at_each_step(sending(), Page(room=room))[3].figure
    legend_top = min(shape.bounds[1] for shape in figure.shapes if shape.part.startswith("key/"))
    assert (legend_top > figure.height / 2) == is_under
    assert figure.width <= room[0] + 0.01 and figure.height <= room[1] + 0.01


def test_a_column_shortens_the_sums_that_have_no_room():
    word = "11 11 00 01 11"
    assert written(picture(received=word, step=3, width=COLUMN), "comparison/1") == ["1+0 (00) < 4+2 (11)"]
    assert written(picture(received=word, step=4, width=COLUMN), "comparison/2") == ["1 < 4"]
    assert written(picture(received=word, step=5, width=2 * COLUMN), "comparison/") == ["1+0 (11) < 3+2 (00)"]
