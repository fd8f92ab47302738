"""The picture of the Viterbi algorithm, read back from its shapes and compared with a shift register run by hand."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from tests.views.documents import document, said, sheet
from trellisgui.computing.work import Work
from trellisgui.decoding.transmission import Transmission
from trellisgui.graphics.shapes.drawing import Label, Line, Node
from trellisgui.graphics.shapes.geometry import box_to_segments, point_to_segments, segments
from trellisgui.graphics.text.rich import as_text
from trellisgui.views.decoding.document_word import decoding_run

COLUMN = 251
TAPS = {"[1+D^2, 1+D+D^2]": (0b101, 0b111), "[1+D^2+D^3, 1+D+D^2+D^3]": (0b1101, 0b1111)}  # bit i is the tap of Dⁱ
FOUR_STATES, EIGHT_STATES = TAPS


def sending(text=FOUR_STATES, termination="subcode", labels=None, **given):
    made = document(text, termination=termination, viterbi_labels=labels)
    return replace(made, transmission=Transmission(**given))


def shift(text, state, bit):
    """Return the next state and the output. The newest bit is the state's lowest."""
    register = 2 * state + bit
    states = 2 ** (max(TAPS[text]).bit_length() - 1)
    return register % states, "".join(str((register & taps).bit_count() % 2) for taps in TAPS[text])


def distance(first, second):
    return sum(a != b for a, b in zip(first, second, strict=True))


def least_distances(text, received, tail):
    """Return the least distance of a path to each (time, state), by trying every input."""
    least = {(0, 0): 0}
    for message in product((0, 1), repeat=len(received) - tail):
        state = total = 0
        for time, (bit, symbols) in enumerate(zip(message + (0,) * tail, received, strict=True), 1):
            state, output = shift(text, state, bit)
            total += distance(output, symbols)
            least[time, state] = min(total, least.get((time, state), total))
    return least


def drawn(figure, kind, *parts):
    return [shape for shape in figure.shapes if isinstance(shape, kind) and shape.part.startswith(parts)]


def nodes_of(figure):
    return {
        (int(node.part.split("at-")[1]), int(node.part.split("/")[1])): node for node in drawn(figure, Node, "metric/")
    }


def lines_of(figure, *parts):
    return [line for line in drawn(figure, Line, *parts) if not line.group]


@pytest.mark.parametrize(
    ("text", "word", "tail"), [(FOUR_STATES, "11 00 00 01 11 11 01", 2), (EIGHT_STATES, "11 10 00 01 10 01 01 01", 3)]
)
def test_every_branch_is_drawn_and_just_the_losers_are_crossed_out(text, word, tail):
    received = word.split()
    figure = sheet("viterbi", sending(text, received=word), COLUMN if tail == 2 else 2 * COLUMN).figure  # one strip
    nodes = nodes_of(figure)
    least = least_distances(text, received, tail)
    assert {place: int(as_text(node.text)) for place, node in nodes.items()} == least

    def nearest(point):
        return min(nodes, key=lambda place: np.hypot(nodes[place].x - point[0], nodes[place].y - point[1]))

    lines = {tuple(map(nearest, line.points)): line for line in lines_of(figure, "survivors", "dropped")}
    best = {place: [] for place in least}
    for time, state in least:
        for bit in range((time < len(received)) + (time < len(received) - tail)):
            target, output = shift(text, state, bit)
            line = lines.pop(((time, state), (time + 1, target)))
            assert line.dash == bit
            if least[time, state] + distance(output, received[time]) == least[time + 1, target]:
                best[time + 1, target].append(line.part != "dropped")
            else:
                assert line.part == "dropped"
    del best[0, 0]
    assert not lines and all(sum(kept) == 1 for kept in best.values())
    assert {place for place, kept in best.items() if len(kept) > 1} == {p for p in nodes if not nodes[p].round}

    losers, _ = segments(lines_of(figure, "dropped"))
    centres = [np.mean(arm.points, axis=0) for arm in lines_of(figure, "crosses")[::2]]
    assert len(centres) == len(losers)
    assert all(min(point_to_segments(x, y, loser[None])[0] for x, y in centres) < 1e-6 for loser in losers)


@pytest.mark.parametrize("labels", ["output", "input/output", "metric"])
def test_labels_are_true_and_touch_no_line(labels):
    received = ["11", "00", "00", "01", "11", "11", "01"]
    figure = sheet("viterbi", sending(received=" ".join(received), labels=labels), COLUMN).figure
    written = drawn(figure, Label, "label/")
    pieces, _ = segments(lines_of(figure, "survivors", "dropped", "crosses"))
    assert len(written) == 2 + 4 + 3 * 8 + 4 + 2
    for label in written:
        source, target, step = map(int, label.part.replace("at-", "").split("/")[1:])
        output = shift(FOUR_STATES, source, target % 2)[1]
        texts = {"output": output, "input/output": f"{target % 2}/{output}", "metric": distance(output, received[step])}
        assert as_text(label.text) == str(texts[labels])
        left, _, right, _ = label.bounds
        assert box_to_segments((left, label.y - 2.3, right, label.y + 2.3), pieces).min() > 0


def test_the_outputs_of_eight_states_stand_in_the_margin():
    figure = sheet("viterbi", sending(EIGHT_STATES, labels="output"), COLUMN).figure
    written = {label.part: as_text(label.text).split() for label in drawn(figure, Label, "label/")}
    assert written == {f"label/{s}": [shift(EIGHT_STATES, s, bit)[1] for bit in (0, 1)] for s in range(8)}


def test_labels_without_room_are_refused_with_a_warning():
    built = sheet("viterbi", sending("ccsds", labels="output"), COLUMN)
    (refusal,) = (note for note in built.notes if note.is_warning)
    assert as_text(refusal.text).startswith("The branches lie too close for labels")


@pytest.mark.parametrize(
    ("text", "given", "steps"),
    [
        (EIGHT_STATES, {"message": "1011001", "noise": "errors"}, 10),
        (FOUR_STATES, {"message": "1011", "noise": "gaussian"}, 6),
        (FOUR_STATES, {"message": "10110010101110"}, 16),
        ("gsm", {"message": "10110010", "noise": "errors"}, 12),
        ("umts", {}, 49),
    ],
)
def test_a_short_word_is_drawn_whole_in_a_column(text, given, steps):
    built = sheet("viterbi", sending(text, **given), COLUMN)
    shown = {label.part.split("/")[1] for label in drawn(built.figure, Label, "received/")} - {"name"}
    assert shown == set(map(str, range(steps))) and not any(note.is_warning for note in built.notes)
    assert built.figure.width <= COLUMN and built.figure.height <= 4.5 * 72


def test_a_long_word_ends_in_dots_and_says_so():
    built = sheet("viterbi", sending(message="1011" * 20), COLUMN)
    assert "of 82 are drawn" in said(built) and len(drawn(built.figure, Label, "later")) == 1


def test_no_cross_lies_on_a_survivor_that_has_a_parallel_branch():
    built = sheet("viterbi", sending("[1+D, D, 1; 1, 1, 1]"), COLUMN)
    ends = [line.points for line in lines_of(built.figure, "survivors", "dropped")]
    assert len(set(ends)) == len(ends) and "Of parallel branches only the best" in said(built)


@pytest.mark.parametrize("termination", ["subcode", "tail-biting", "truncated"])
@pytest.mark.parametrize("text", [FOUR_STATES, "gsm", "gf3", "gf4", "802.11-3/4"])
def test_the_example_has_errors_that_are_corrected(text, termination):
    run = decoding_run(sending(text, termination), Work())
    assert 1 <= distance(run.received, run.sent.codeword) <= 2 and (run.inputs == run.sent.inputs).all()


@pytest.mark.parametrize("given", [{"message": "10110"}, {"seed": 1}])
def test_a_typed_message_or_a_choice_of_no_noise_has_no_errors(given):
    run = decoding_run(sending(**given), Work())
    assert run.received == run.sent.codeword.tolist()


@pytest.mark.parametrize("noise", ["errors", "erasures"])
def test_the_weakest_noise_still_hits_a_short_word(noise):
    run = decoding_run(sending(message="1", noise=noise).with_view(noise_percent=1), Work())
    assert distance(run.received, [1, 1, 0, 1, 1, 1]) == 1
