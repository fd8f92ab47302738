"""A state diagram has the true edges, with clear labels."""

import math
from itertools import pairwise

import numpy as np
import pytest

from tests.views.branch_labels import CODES, assert_all_are_labelled
from tests.views.documents import document, said, sheet
from tests.views.test_rules import of_type, texts
from trellisgui.document.view import Selection
from trellisgui.graphics.shapes.drawing import Label, Line, Node
from trellisgui.graphics.text.rich import as_text


@pytest.mark.parametrize("text", [*CODES, "[1+D, D, 1+D; D, 1, 1]"])
@pytest.mark.parametrize(("labels", "side"), [("input/output", "code"), ("output", "dual")])
def test_state_diagram_labels_are_clear(text, labels, side):
    assert_all_are_labelled(sheet("states", document(text, labels=labels, path_side=side), 252).figure)


@pytest.mark.parametrize("text", ["forney-1", "13, 17", "gsm"])
def test_a_state_diagram_is_symmetric(text):
    places = np.array(
        [(node.x, node.y) for node in of_type(sheet("states", document(text, states_form="whole")).figure, Node)]
    )
    places -= places.mean(axis=0)
    for mirror in ((1, -1), (-1, 1)):
        assert np.abs((places * mirror)[:, None] - places).sum(axis=2).min(axis=1).max() < 0.01


def edges(drawing):
    """Read each edge's ends from the picture: the states nearest to the start of its line and to its arrowhead."""
    nodes, lines = of_type(drawing, Node), [line for line in of_type(drawing, Line) if line.tag]

    def state_at(point):
        def beyond(node):
            across = max(abs(point[0] - node.x) - (node.width - node.height) / 2, 0)
            return math.hypot(across, point[1] - node.y) - node.height / 2

        node = min(nodes, key=beyond)
        assert beyond(node) == pytest.approx(0, abs=1e-6)
        return as_text(node.text)

    read = set()
    for label in (label for label in of_type(drawing, Label) if label.tag):
        pieces = [line for line in lines if line.tag == label.tag]
        (head,) = (line for line in pieces if line.arrow)
        read.add((state_at(pieces[0].points[0]), as_text(label.text), state_at(head.points[-1])))
    return read


def test_a_reader_finds_the_textbooks_edges():
    assert edges(sheet("states", document("(7, 5)"), 252).figure) == {
        *(("00", "00", "00"), ("00", "11", "10"), ("10", "10", "01"), ("10", "01", "11")),
        *(("01", "11", "00"), ("01", "00", "10"), ("11", "01", "01"), ("11", "10", "11")),
    }


def test_the_form_of_light_events_has_only_their_edges():
    built = sheet("states", document("(7, 5)", states_form="events"), 252)
    assert edges(built.figure) == {("00", "11", "10"), ("10", "10", "01"), ("01", "11", "00")}
    assert "Only the branches of the one error event of weight 5 are drawn." in said(built)
    assert not any(note.is_warning for note in built.notes)


def shifted(taps, state, bit):
    """Return the output and the next state of a feedforward encoder, straight from its taps."""
    cells = bit + state
    return "".join(str(sum(t == c == "1" for t, c in zip(row, cells, strict=True)) % 2) for row in taps), cells[:-1]


def test_a_reader_finds_every_edge_of_sixteen_states():
    taps = ("10011", "11011")
    states = [f"{number:04b}" for number in range(16)]
    expected = {(state, *shifted(taps, state, bit)) for state in states for bit in "01"}
    assert edges(sheet("states", document("gsm"), 252).figure) == expected


@pytest.mark.parametrize(("width", "axis"), [(252, "y"), (515, "x")])
def test_light_events_flow_through_levels_of_their_weight(width, axis):
    built = sheet("states", document("lte"), width)
    assert_all_are_labelled(built.figure)
    assert as_text(built.title) == "Part of the state diagram" and "the 3 error events of weight 15" in said(built)
    scale = [label for label in of_type(built.figure, Label) if label.part == "levels/weights"]
    weight_at = {round(getattr(label, axis), 3): int(as_text(label.text)) for label in scale}
    assert all(a < b for (_, a), (_, b) in pairwise(sorted(weight_at.items())))
    nodes = {node.name: weight_at[round(getattr(node, axis), 3)] for node in of_type(built.figure, Node)}
    assert (nodes["state-0"], nodes["end"]) == (0, 15)
    for label in (label for label in of_type(built.figure, Label) if label.tag):
        target = f"state-{label.tag.target}" if label.tag.target else "end"
        assert nodes[target] - nodes[f"state-{label.tag.source}"] == as_text(label.text).count("1")


def test_a_lone_lightest_event_is_joined_by_heavier_ones():
    """The code (53, 75) has 1 event of weight 8 and 8 of weight 9."""
    assert "of the 9 error events of weights 8 to 9" in said(sheet("states", document("53, 75"), 252))


def test_the_end_comes_last_even_after_states_that_take_more_weight():
    drawing = sheet("states", document("[1, 0, 1; 0, 1+D^3, 1+D+D^3]", up_to=5), 252).figure
    *_, before, last = sorted(of_type(drawing, Node), key=lambda node: node.x)
    assert last.name == "end" and last.x > before.x


@pytest.mark.parametrize(
    ("text", "loops"),
    [
        ("6, 5", {("11", "11")}),
        ("[1+D+D^2, 1+D^3]", {("110", "011"), ("011", "101"), ("101", "110")}),
        ("[1+D^2, 1+D+D^2+D^3]", {("111", "111"), ("101", "010"), ("010", "101")}),
        ("[1+D^6, 1+D]", {("111111", "111111")}),
        ("7, 5", set()),
        ("[1, (1+D^2)/(1+D+D^2)]", set()),
        ("[(1+D)/(1+D), (1+D^2)/(1+D)]", set()),  # if it has a silent loop, its input is zero
    ],
)
def test_a_band_and_a_legend_entry_mark_the_catastrophic_loops(text, loops):
    drawing = sheet("states", document(text, as_entered=True), 252).figure
    names = {node.tag.source: as_text(node.text) for node in of_type(drawing, Node)}
    lines = of_type(drawing, Line)
    bands = {line.points for line in lines if line.part == "catastrophic" and line.curved}
    assert {
        (names[line.tag.source], names[line.tag.target]) for line in lines if line.tag and line.points in bands
    } == loops
    assert bool(texts(drawing, "key/catastrophic")) == bool(loops)


def test_a_large_diagram_follows_the_selected_path():
    path = Selection("path", source=0, inputs=((1,), (1,), (0,)))
    built = sheet("states", document("ccsds", selection=path), 252)
    drawn = {(line.tag.source, line.tag.target) for line in of_type(built.figure, Line) if line.tag}
    assert drawn == {(0, 1), (1, 3), (3, 6)} and "Only the branches of the path are drawn." in said(built)


def test_a_large_diagram_shows_what_follows_a_clicked_state():
    drawing = sheet("states", document("ccsds", selection=Selection("state", source=1)), 515).figure
    assert {line.tag.source for line in of_type(drawing, Line) if line.tag} == set(range(1, 8))
