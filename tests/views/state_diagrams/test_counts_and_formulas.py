"""A partial state diagram says how much it shows, and the transfer function is that of the side that is drawn."""

import re

import pytest

from tests.views.documents import document, said, sheet
from trellisgui.analysis.light_paths import LightPath, LightPaths
from trellisgui.codes.trellis import Branch
from trellisgui.computing.work import Work
from trellisgui.graphics.shapes.drawing import Label, Line, Node
from trellisgui.graphics.text.rich import as_text
from trellisgui.views.common.highlighted import Selected
from trellisgui.views.common.shown_trellis import side_of
from trellisgui.views.state_diagrams import state_diagram, transfer_function
from trellisgui.views.state_diagrams.state_diagram import DiagramPainter, _drawn_events, _excerpt
from trellisgui.views.state_diagrams.state_graph import END
from trellisgui.views.state_diagrams.transfer_notation import notation_of
from trellisgui.views.state_diagrams.weight_levels import weight_scale

XYZ = notation_of(document())


def side(text, dual=False, **view):
    return side_of(document(text, **view), dual)


def painter(shown):
    return DiagramPainter(shown, Selected(), (400, 300), shown.label, is_split=False, work=Work())


def numbers(text):
    return [int(number) for number in re.findall(r"\d+", text)]


def texts(shapes, part):
    labels = [shape for shape in shapes if isinstance(shape, Label) and shape.part == part]
    return [as_text(label.text).replace(" ", "") for label in sorted(labels, key=lambda label: label.y)]


def test_events_that_were_counted_but_not_listed_are_not_called_drawn():
    light = LightPaths((LightPath(()),) * 3, least=10, most=10, total=11)
    assert numbers(_drawn_events(light, 3)) == [3, 11, 10]
    assert numbers(_drawn_events(light, 11)) == [11, 10]


@pytest.mark.parametrize(("most_edges", "tone"), [(56, "remark"), (3, "omission")])
def test_events_that_were_asked_for_but_do_not_fit_are_an_omission(most_edges, tone, monkeypatch):
    monkeypatch.setattr(state_diagram, "_MAX_FREE_EDGES", most_edges)
    assert painter(side("(7, 5)")).light_events(6, is_asked=True).notes[0].tone == tone


@pytest.mark.parametrize(("most_edges", "stated"), [(3, []), (2, [2, 3])])
def test_a_path_that_is_cut_says_how_many_branches_are_drawn(most_edges, stated, monkeypatch):
    monkeypatch.setattr(state_diagram, "_MAX_FREE_EDGES", most_edges)
    shown = side("(7, 5)")
    assert numbers(said(painter(shown).along(shown.trellis.walk(0, [(1,), (0,), (0,)])))) == stated


@pytest.mark.parametrize(("most", "is_drawn"), [(2, True), (1, False)])
def test_a_diagram_is_whole_up_to_the_limit_on_its_states(most, is_drawn, monkeypatch):
    monkeypatch.setattr(state_diagram, "MAX_STATES", most)
    assert bool(painter(side("[1, 1+D]")).whole(is_asked=True, can_zoom=False)) == is_drawn


@pytest.mark.parametrize(("first", "state"), [(1, 4), (6, 3), (7, 7), (8, 7), (99, 7)])
def test_an_excerpt_surrounds_the_first_state_in_the_chosen_order(first, state, monkeypatch):
    shown = side("(13, 17)", state_order="matlab", first_state=first)
    monkeypatch.setattr(DiagramPainter, "around", lambda self, centre: centre)
    assert _excerpt(painter(shown), shown, Selected(), "auto") == state


def test_a_part_shades_the_zero_state_and_names_its_nodes_by_their_places():
    shown = side("(13, 17)", state_order="matlab")
    shapes = painter(shown).along(shown.trellis.walk(0, [(1,), (1,)])).drawing.shapes
    nodes = {s.tag.source: (s.name, s.fill == "text") for s in shapes if isinstance(s, Node) and s.round}
    assert nodes == {0: ("state-0", True), 1: ("state-4", False), 3: ("state-6", False)}


def test_an_edge_that_its_label_breaks_has_its_arrow_on_the_last_piece():
    graph = painter(side("(7, 5)"))._graph([[Branch(0, (1,), (1, 1), 1)]], is_split=False)
    edge = type("Edge", (), {"pieces": [(0j, 1j, 2j, 3j), (5j, 6j, 7j, 8j)]})
    lines = graph._edge_lines(graph.bundles[0], edge, Selected())
    assert [line.arrow for line in lines] == [False, True]


@pytest.mark.parametrize(("terms", "has_dots"), [(3, False), (4, True)])
def test_a_gain_has_dots_past_three_terms(terms, has_dots):
    bundle = [Branch(0, (1,), (1,) * weight, 0) for weight in range(1, terms + 1)]
    assert ("⋯" in as_text(transfer_function._gain_label(XYZ, bundle))) == has_dots


def test_dots_in_only_some_gains_are_explained(monkeypatch):
    monkeypatch.setattr(transfer_function, "_MOST_GAINS", 1)
    assert "Dots" in said(sheet("transfer", document("[1, 1, 0; 0, 1+D, D] over GF(3)"), 500))


def test_the_function_of_a_dual_is_that_of_its_own_encoder(work):
    dual = side("[1+D, 1, D]", dual=True)
    own = side(str(dual.generator))
    assert transfer_function._closed_form(dual, XYZ, work) == transfer_function._closed_form(own, XYZ, work)
    assert transfer_function._series(dual, XYZ, 2, work) == transfer_function._series(own, XYZ, 2, work)


def test_the_lines_of_a_fraction_read_from_the_top_down():
    shapes, _ = transfer_function._fraction(["1", " + 2", " + 3"], ["4", " + 5"], width=1)
    assert texts(shapes, "formula/above") + texts(shapes, "formula/below") == ["(1", "+2", "+3)", "(4", "+5)"]


@pytest.mark.parametrize(("terms", "is_complete"), [(1, False), (3, True)])
def test_a_polynomial_loses_its_dots_only_if_the_series_has_all_its_terms(terms, is_complete, work):
    """The three nonzero words of this code without memory have the weights 2, 3 and 3."""
    drawing, _ = transfer_function._formula(side("[1, 1, 0, 0; 0, 1, 1, D^0]"), XYZ, terms, 500, work)
    assert ("⋯" not in "".join(texts(drawing.shapes, "formula/series"))) == is_complete


@pytest.mark.parametrize("letters", ["DNL", "DLN"])
def test_n_counts_input_weight_and_l_length_in_either_order(letters):
    assert dict(notation_of(document(letters=letters)).variables) == {"D": 0, "N": 1, "L": 2}


def test_cancelling_a_factor_keeps_the_denominators_sign():
    """This is x·(1 − x) over (1 − x)·(1 − 2x)."""
    numerator = (((1, 0, 0), 1), ((2, 0, 0), -1))
    denominator = (((0, 0, 0), 1), ((1, 0, 0), -3), ((2, 0, 0), 2))
    assert XYZ.in_lowest_terms(numerator, denominator) == ((((1, 0, 0), 1),), (((0, 0, 0), 1), ((1, 0, 0), -2)))


@pytest.mark.parametrize(("end", "places"), [(2, {"0": 0, "2": 50}), (3, {"0": 0, "2": 50, "3": 100})])
def test_the_end_takes_no_stripe_from_a_level_of_the_same_weight(end, places):
    graph = [Line(((0, 0), (100, 10)))]
    shapes = weight_scale(graph, {0: 0j, 1: 50 + 0j, END: 100 + 0j}, {0: 0, 1: 2, END: end}, 10 + 10j, 1)
    assert {as_text(shape.text): shape.x for shape in shapes if shape.part == "levels/weights"} == places
