"""Picking, dragging and annotating the parts of a figure that is made by hand, so that every place is known."""

from dataclasses import replace

import pytest

from tests.graphics.charts.small_charts import chart, marks
from tests.views.documents import document
from trellisgui import CodeError
from trellisgui.computing.work import Work
from trellisgui.graphics.charts.legend import LEGEND_INSET
from trellisgui.graphics.edits.edit import Edit
from trellisgui.graphics.page import Page
from trellisgui.graphics.palette import LIGHT
from trellisgui.graphics.shapes.drawing import SMALL, Drawing, Label, Line, Node, Tag, part_of
from trellisgui.graphics.shapes.markers import mark
from trellisgui.graphics.sheet import Sheet
from trellisgui.graphics.text.rich import plain
from trellisgui.views.catalogue import KINDS
from trellisgui.views.common.declaration import Kind
from trellisgui.views.common.inputs import Input
from trellisgui.views.figure_editing import EditableFigure, editable_figure, edits_of, without_edits
from trellisgui.views.figure_parts import PartSettings, local_name, panel_prefix
from trellisgui.views.panels import panels_kind

EMPTY = document()


def figure(*shapes):
    return EditableFigure(Drawing(300, 200, (Node(150, 100, 300, 200, part="paper"), *shapes)), "v", (), LIGHT)


def label(x, y, text, part, **fields):
    return Label(x, y, plain(text), part=part, **fields)


PLOT = figure(
    Node(150, 100, 200, 100, part="frame"),
    Line(((50, 120), (250, 120)), part="grid"),
    label(150, 160, "5", "axis/x"),
    label(150, 175, "Weight", "axis/x/label"),
    Line(((60, 121), (100, 121)), part="series/a"),
    Node(60, 121, 0, 0, part="series/a@1"),
    Node(100, 121, 0, 0, part="series/a@2"),
    label(70, 100, "A", "series/a/label"),
    mark("square", (200, 140), 3, "blue", False, "series/b"),
    Node(200, 80, 44, 42, part="legend"),
    label(200, 80, "B", "series/b/name"),
)
DIAGRAM = figure(
    Node(50, 50, 10, 10, plain("01"), tag=Tag("state", "", True, source=2)),
    Node(100, 50, 20, 20, part="cell"),
    Line(((50, 50), (150, 50)), part="code/branch/1/0"),
    label(80, 90, "x", "copy", group="copy~1"),
    label(120, 90, "x", "copy", group="copy~2"),
    label(200, 20, "0", "times"),
    label(220, 20, "1", "times"),
    Line(((10, 150), (20, 150)), part="sample", group="legend/1"),
    label(60, 150, "two ", "key/words", group="legend/1"),
    label(60, 170, "lines", "key/words", group="legend/1"),
)


@pytest.mark.parametrize(
    ("part", "prefix", "name"),
    [("v:axis/x", "v:", "axis/x"), ("text/a: b", "", "text/a: b"), ("v:text/a: b", "v:", "text/a: b")],
)
def test_a_panels_prefix_ends_at_the_first_colon(part, prefix, name):
    assert (panel_prefix(part), local_name(part)) == (prefix, name)


@pytest.mark.parametrize(
    ("shown", "point", "part"),
    [
        (PLOT, (80, 120), "series/a"),
        (PLOT, (150, 120), "grid"),
        (PLOT, (130, 80), None),
        *[(PLOT, point, "frame") for point in ((52, 80), (248, 80), (130, 52), (130, 148))],
        (PLOT, (190, 70), "legend"),
        (PLOT, (200, 80), "series/b/name"),
        (DIAGRAM, (52, 50), "dual/state/2"),
        (DIAGRAM, (100, 51), "code/branch/1/0"),
        (DIAGRAM, (100, 52), "cell"),
        (DIAGRAM, (30, 165), "legend/1"),
        (DIAGRAM, (8, 165), None),
    ],
)
def test_a_click_picks_the_part_in_front(shown, point, part):
    assert shown.part_at(point, reach=3) == part


@pytest.mark.parametrize(
    ("shown", "part", "settings", "can_move"),
    [
        (PLOT, "series/a", PartSettings("Series", "A", has_line=True), False),
        (PLOT, "series/b/name", PartSettings("Series", "B", has_marker=True), True),
        (PLOT, "axis/x", PartSettings("x axis", "Weight", has_colour=False, is_axis=True, can_hide=False), False),
        (PLOT, "axis/x/label", PartSettings("x axis", "Weight", is_axis=True), True),
        (PLOT, "axis/y/label", PartSettings("y axis", "", is_axis=True), False),
        (PLOT, "frame", PartSettings("Frame", has_colour=False, can_hide=False), False),
        (PLOT, "grid", PartSettings("Grid", has_colour=False), False),
        (PLOT, "legend", PartSettings("Legend", has_colour=False), True),
        (DIAGRAM, "legend/1", PartSettings("Legend", has_colour=False), True),
        (DIAGRAM, "key/words", PartSettings("Legend text", "two lines"), True),
        (DIAGRAM, "code/branch/1/0", PartSettings("Branch", has_line=True), False),
        (DIAGRAM, "dual/state/2", PartSettings("State", "01"), False),
        (DIAGRAM, "copy", PartSettings("Copy", "x"), True),
        (DIAGRAM, "times", PartSettings("Times"), True),
    ],
)
def test_the_inspector_offers_what_a_part_has(shown, part, settings, can_move):
    assert (shown.facts(part), shown.can_move(part)) == (settings, can_move)


def test_a_drag_holds_a_legend_or_the_nearest_copy():
    assert DIAGRAM.parts() == ["dual/state/2", "cell", "code/branch/1/0", "copy", "times", "sample", "key/words"]
    held = [("copy", (110, 90)), ("times", (200, 20)), ("sample", (15, 150)), ("cell", (100, 50))]
    assert [DIAGRAM.held_at(*place) for place in held] == ["copy~2", "times", "legend/1", None]
    assert (PLOT.held_at("grid", (190, 70)), PLOT.held_at("note/1", (190, 70))) == ("legend", None)
    assert DIAGRAM.moving("legend/1") == list(DIAGRAM.drawing.shapes[-3:])


@pytest.mark.parametrize(
    ("shown", "part", "change", "address"),
    [
        (PLOT, "series/a/label", {"colour": "wine"}, ("v", "series/a")),
        *[(PLOT, "series/a/label", {name: 1}, ("v", "series/a/label")) for name in ("dx", "dy")],
        *[(PLOT, "axis/x/label", {name: 1}, ("v", "axis/x")) for name in ("low", "high", "scale")],
        (PLOT, "axis/x", {"text": "t" * 400}, ("v", "axis/x/label")),
        (PLOT, "other:grid", {"hidden": True}, ("other", "grid")),
        (DIAGRAM, "dual/state/2", {"text": "S"}, ("", "dual/state/2")),
        (DIAGRAM, "dual/state/2", {"size": 2}, ("v", "dual/state/2")),
    ],
)
def test_a_setting_is_saved_with_the_part_that_owns_it_until_it_is_reset(shown, part, change, address):
    changed = shown.changed(EMPTY, part, **change)
    assert changed.edits == (Edit(*address, **change),)
    assert shown.reset(changed, part) == EMPTY


def test_drags_add_up_to_a_limit_and_a_curves_name_follows_the_nearest_point():
    twice = DIAGRAM.dragged(DIAGRAM.dragged(EMPTY, "times", 3, -400), "times", 4.26, -400)
    assert twice.edits == (Edit("v", "times", dx=7.3, dy=-600),)
    legend = DIAGRAM.dragged(EMPTY, "key/words", 1, 2)
    assert (legend.edits, DIAGRAM.reset(legend, "key/words")) == ((Edit("v", "legend/1", dx=1, dy=2),), EMPTY)
    (edit,) = PLOT.dragged(EMPTY, "series/a/label", 25, 10).edits
    assert (edit.part, edit.anchor, edit.dx, edit.dy) == (
        "series/a/label",
        "series/a@2",
        -5,
        pytest.approx(-11, abs=0.3),
    )


def test_a_plots_legend_is_placed_by_shares_of_its_travel():
    inset = LEGEND_INSET * SMALL
    dx = 50 + inset + 0.25 * (200 - 44 - 2 * inset) - 178
    dy = 50 + inset + 0.6 * (100 - 42 - 2 * inset) - 59
    assert PLOT.dragged(EMPTY, "series/b/name", dx, dy).edits == (Edit("v", "legend", across=0.25, up=0.4),)
    assert PLOT.dragged(EMPTY, "legend", 500, 500).edits == (Edit("v", "legend", across=1, up=0),)
    wide = figure(PLOT.drawing.shapes[1], Node(150, 180, 280, 10, part="legend"))
    assert wide.dragged(EMPTY, "legend", 20, -500).edits == (Edit("v", "legend", across=0.6, up=1),)


def test_notes_are_numbered_anchored_and_deleted():
    first, name = PLOT.with_note(EMPTY, "series/a/label", (55, 120))
    both, second_name = DIAGRAM.with_note(first, "times", None)
    assert (name, second_name) == ("note/1", "note/2")
    assert [(edit.anchor, edit.arrow) for edit in both.edits] == [("series/a@1", True), ("times#1", True)]
    assert first.edits[0].dx > 0 and both.edits[1].dy >= 0  # each keeps away from the edge beside its anchor
    assert DIAGRAM.changed(both, "note/2", hidden=True) == first
    for part in ("note/1", "legend/1", "legend", "grid", "axis/x"):
        with pytest.raises(CodeError, match="Click one of those first"):
            PLOT.with_note(EMPTY, part, None)
    with pytest.raises(CodeError, match="is hidden"):
        PLOT.with_note(EMPTY, "series/c", None)
    with pytest.raises(CodeError, match="up to 400 characters"):
        PLOT.changed(EMPTY, "axis/x", text="t" * 401)


def test_the_edits_of_a_figure_include_those_of_its_panels():
    edits = tuple(Edit(view, view + "-part", "text") for view in ("", "panels", "trellis", "ring"))
    made = replace(EMPTY, edits=edits)
    assert edits_of(made, KINDS["panels"]) == {
        "-part": edits[0],
        "panels-part": edits[1],
        "trellis:trellis-part": edits[2],
    }
    assert without_edits(made, KINDS["ring"]).edits == edits[1:3]


def in_panel(shown):
    return figure(*(replace(shape, part=f"p:{part_of(shape)}") for shape in shown.drawing.shapes[1:]))


@pytest.mark.parametrize(
    ("shown", "part"), [(PLOT, "legend"), (PLOT, "series/b/name"), (PLOT, "series/a/label"), (DIAGRAM, "key/words")]
)
def test_a_drag_in_a_panel_is_saved_as_in_the_panels_own_view(shown, part):
    (alone,) = shown.dragged(EMPTY, part, -20, 10).edits
    assert in_panel(shown).dragged(EMPTY, f"p:{part}", -20, 10).edits == (replace(alone, view="p"),)


def test_a_panel_numbers_its_own_notes_and_keeps_its_axes_in_place():
    panel = in_panel(PLOT)
    first, first_name = panel.with_note(EMPTY, "p:series/a", None)
    both, second_name = panel.with_note(first, "p:series/a", None)
    assert (first_name, second_name, len(both.edits)) == ("p:note/1", "p:note/2", 2)
    assert not panel.can_move("p:axis/x")


def test_a_butterflys_label_renames_no_state_and_a_stem_is_no_line():
    shown = figure(
        label(9, 9, "0s", "butterfly/left", tag=Tag("state", "")),
        Line(((20, 90), (20, 40)), part="series/a", tint=0.3),
        mark("circle", (20, 40), 3, "blue", False, "series/a"),
    )
    assert shown.changed(EMPTY, "butterfly/left", text="S").edits == (Edit("v", "butterfly/left", "S"),)
    assert shown.facts("series/a") == PartSettings("Series", "", has_marker=True)


def test_the_editor_shows_the_height_the_range_and_the_legend_that_will_be_printed():
    plot = chart(marks("a"), marks("b", y=(1, 2)))
    kind = Kind("v", "result", "", "", "", lambda *_: Sheet(plot), Input.NONE)
    made = document(figure={"legend": "none", "x_max": 20}).with_edit(Edit("v", "page", high=3))
    shown = editable_figure(made, kind, Work())
    assert shown.drawing.height == 3 * 72 + 2 * 9
    assert [point.part for point in shown.points_of("series/a")] == ["series/a@10"]
    assert "legend" not in shown.parts()


def test_panels_take_the_height_and_the_legend_that_are_set():
    plot = chart(marks("a"), marks("b", y=(1, 2)))
    panels = panels_kind([Kind("p", "result", "", "P", "", lambda *_: Sheet(plot), Input.NONE)])
    made = document(figure={"legend": "none"}, panel_a="p").with_edit(Edit("panels", "page", high=4))
    drawing = panels.sheet(made, Page(), Work()).figure
    assert 4 * 72 - 20 <= drawing.height <= 4 * 72
    assert "p:legend" not in {shape.part for shape in drawing.shapes}
