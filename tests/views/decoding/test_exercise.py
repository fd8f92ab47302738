"""An exercise is solved here as a student would, from its shapes alone, and compared with the printed solution."""

import math

import numpy as np
import pytest

from tests.views.decoding.test_viterbi_as_read import COLUMN, TWO_INPUTS, metric_nodes, row, sending, written
from tests.views.documents import said
from trellisgui import CodeError
from trellisgui.computing.work import Work
from trellisgui.graphics.page import Page
from trellisgui.graphics.shapes.drawing import Label, Line, Node
from trellisgui.graphics.text.rich import as_text
from trellisgui.views.common.example_termination import with_textbook_example
from trellisgui.views.decoding.exercise import exercise_sheets

WIDE = Page(600)


def sheets(*arguments, page=WIDE, **given):
    return exercise_sheets(sending(*arguments, **given), page, Work())


def branches_of(exercise):
    """Return (time, source, target, input, output) for each branch, from its dashes and its label or the margin."""
    nodes = metric_nodes(exercise)
    labels = {s.part: as_text(s.text) for s in exercise.figure.shapes if isinstance(s, Label)}
    lines = [
        s for s in exercise.figure.shapes if isinstance(s, Line) and s.part.startswith("survivors") and not s.group
    ]
    points = [(line.points, line.dash) for line in lines]
    if "label/0" not in labels:  # each branch is drawn in two pieces, around its label
        points = [((a[0][0], b[0][1]), a[1]) for a, b in zip(points[::2], points[1::2], strict=True)]
    branches = []
    for ends, dash in points:
        (time, source), (_, target) = (min(nodes, key=lambda n: math.dist((nodes[n].x, nodes[n].y), e)) for e in ends)
        output = labels.get(f"label/{source}/{target}/at-{time}") or labels[f"label/{source}"].split()[dash]
        branches.append(
            (time, source, target, labels[f"key/survivors/input-{dash}" if dash else "key/survivors"], output)
        )
    return sorted(branches)


def worked_by_hand(exercise):
    """Follow the exercise's rules, and return each node's metric and the decoded inputs."""
    received = {s.part: as_text(s.text) for s in exercise.figure.shapes if s.part.startswith("received/")}

    def cost(text, symbol):
        if text in ("?", "×"):
            return 0
        if "." not in text:
            return text != symbol
        value = float(text.replace("−", "-"))
        return abs(value) if (value < 0) != (symbol == "1") else 0

    best = {(0, 0): (0, [])}
    for time, source, target, entry, output in branches_of(exercise):  # the upper branch comes first, and keeps a tie
        metric, inputs = best[time, source]
        texts = [text for part, text in received.items() if part.startswith(f"received/{time}/")]
        if len(output) < len(texts):  # a label on a branch has only the symbols that are sent
            texts = [text for text in texts if text != "×"]
        metric += sum(cost(text, symbol) for text, symbol in zip(texts, output, strict=True))
        if metric < best.get((time + 1, target), (math.inf,))[0] - 1e-9:
            best[time + 1, target] = metric, [*inputs, entry.removeprefix("input ")]
    end = min((place for place in sorted(best) if place[0] == max(best)[0]), key=lambda place: best[place][0])
    return {place: metric for place, (metric, _) in best.items()}, " ".join(best[end][1])


@pytest.mark.parametrize(
    ("text", "termination", "given"),
    [
        ("(5, 7)", "subcode", {"received": "11 00 00 01 11 11 01"}),
        ("(5, 7)", "truncated", {"received": "10 0? 10 01"}),
        ("(5, 7)", "subcode", {"message": "1011", "noise": "gaussian"}),
        ("(5, 7)\npuncture: 11;10", "subcode", {"message": "1011", "noise": "errors"}),
        ("[1, (1+D+D^3)/(1+D^2+D^3)]", "subcode", {"message": "1101", "noise": "errors"}),
        (TWO_INPUTS, "subcode", {"message": "10 01 11", "noise": "errors"}),
        ("gf3", "subcode", {"message": "1202", "noise": "errors"}),
    ],
)
def test_the_exercise_can_be_solved_from_what_it_shows(text, termination, given):
    exercise, solution = sheets(text, termination, **given)
    metrics, decoded = worked_by_hand(exercise)
    assert {place: float(as_text(node.text)) for place, node in metric_nodes(solution).items()} == pytest.approx(
        metrics
    )
    assert row(solution, "decoded") == decoded and row(exercise, "decoded") == ""


@pytest.mark.parametrize("page", [Page(COLUMN), WIDE, Page()])
def test_both_sheets_have_one_layout_with_room_for_a_pencil(page):
    exercise, solution = sheets(page=page)

    def boxes(built):
        return [
            node.bounds for node in built.figure.shapes if isinstance(node, Node) and node.part.startswith("metric/")
        ]

    assert (exercise.figure.width, exercise.figure.height) == (solution.figure.width, solution.figure.height)
    assert np.allclose(boxes(exercise), boxes(solution))
    assert all(min(right - left, bottom - top) > 16 for left, top, right, bottom in boxes(exercise))
    assert sum(shape.part == "blanks" for shape in exercise.figure.shapes) == 7


def test_two_messages_with_one_received_word_give_the_same_exercise():
    word = "11 01 00 00 00"
    first, *others = (
        sheets(message=text, received=word, step=step)[0] for text, step in (("000", 3), ("101", None), ("", 0))
    )
    assert others == [first, first]
    assert sheets(message="101", changes=((3, 1),))[0] == sheets(received="11 00 00 01 11")[0]


def test_only_the_received_symbols_differ_between_two_exercises():
    """So no order, style, name or tag of a shape can tell anything about the metrics or the path."""
    first, second = (sheets(received=word)[0] for word in ("11 01 00 01 11 00", "01 10 11 10 00 10"))
    differing = {
        a.part.partition("/")[0] for a, b in zip(first.figure.shapes, second.figure.shapes, strict=True) if a != b
    }
    assert differing == {"received"} and (first.notes, first.title) == (second.notes, second.title)
    assert not any(shape.tag or getattr(shape, "ink", "") == "orange" for shape in first.figure.shapes)
    assert written(first, "key/") == ["input 0", "input 1"]


def test_the_notes_state_the_metric_the_ties_and_the_answer():
    exercise, solution = sheets(message="101")
    assert as_text(exercise.title) == "Exercise: hard-decision Viterbi decoding"
    for words in (
        "Decode the received word",
        "Hamming distance",
        "upper branch survives",
        "starts and ends in state 00",
    ):
        assert words in said(exercise)
    assert said(solution).startswith("Decoded 101, at distance 2.")
    soft = said(sheets(termination="truncated", received="1.5 ? -0.5 2")[0])
    assert all(words in soft for words in ("magnitudes", "adds nothing", "ends where the metric is least"))


@pytest.mark.parametrize(("text", "message"), [("(5, 7)", "110101"), ("gf3", "1202"), (TWO_INPUTS, "100111")])
def test_a_message_gets_errors_that_can_be_corrected_unless_no_noise_was_chosen(text, message):
    exercise, solution = sheets(text, message=message)
    clean, clean_solution = sheets(text, message=message, seed=1)
    errors = sum(a != b for a, b in zip(row(exercise, "received"), row(clean, "received"), strict=True))
    assert errors in (1, 2) and said(solution).startswith(f"Decoded {message}, at distance {errors}.")
    assert worked_by_hand(exercise)[1].replace(" ", "").startswith(message)
    assert "no errors to correct" in said(clean_solution) and "no errors to correct" not in said(solution)


def test_the_example_of_a_new_window_gives_an_exercise():
    exercise, _ = exercise_sheets(with_textbook_example(sending(termination="tail-biting")), WIDE, Work())
    assert written(exercise, "tail") == ["tail"]


@pytest.mark.parametrize(
    ("given", "reason"),
    [
        ({"text": "53, 75"}, "32 states, which is too many"),
        ({"termination": "tail-biting"}, "from every start state"),
        ({"text": "[1+D, 1+2D] over GF(5)"}, "5 branches leave each state"),
        ({"text": "[1+D, D, 1; 1, 1, 1]"}, "parallel branches"),
        ({"message": "1" * 49}, "51 steps, which is too many .* up to 50"),
        ({"message": "1" * 30, "page": Page(COLUMN)}, "do not fit the page"),
        ({"text": "gsm", "page": Page(700, height=200)}, "do not fit the page"),
    ],
)
def test_what_cannot_be_worked_by_hand_is_refused(given, reason):
    with pytest.raises(CodeError, match=reason):
        sheets(**given)
