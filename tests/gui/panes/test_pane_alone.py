"""A pane, its header and its body on the bench, mostly with sheets that are only pretended."""

from dataclasses import replace
from unittest.mock import Mock

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from tests.gui.bench import Bench, choose, heard
from tests.gui.panes.test_sheet_builder import ROOM, SlowView, built
from tests.views.documents import document
from trellisgui.document.view import Selection
from trellisgui.graphics.shapes.drawing import Drawing, Node, Tag
from trellisgui.graphics.sheet import Sheet
from trellisgui.graphics.table import Column, Table
from trellisgui.graphics.text.rich import plain
from trellisgui.gui.panes import body as body_module
from trellisgui.gui.panes import sheet_builder
from trellisgui.gui.panes.body import Body
from trellisgui.gui.panes.header import Header
from trellisgui.gui.panes.pane import Pane
from trellisgui.gui.panes.part_switches import PartSwitches
from trellisgui.gui.panes.sheet_builder import indexed
from trellisgui.gui.panes.view_chooser import ViewChooser
from trellisgui.gui.state.store import File
from trellisgui.views.catalogue import KINDS
from trellisgui.views.common.options import Option


def test_a_pane_drops_warnings_and_its_editor_when_they_no_longer_apply(qtbot, monkeypatch):
    monkeypatch.setattr(sheet_builder, "_build", lambda *_: indexed(Sheet()))
    monkeypatch.setattr("trellisgui.gui.figure_editor.editor.FigureEditor.show_view", Mock())
    bench = Bench(qtbot, document(diagram="viterbi"))
    pane = bench.show(Pane(bench.context, "diagram"))
    for name, is_shown in (("selection", False), ("decoding", True)):
        pane.bars[name].doubted.emit(["Odd."])
        assert pane.warning.isVisible() == is_shown
    pane.toggle_editing()
    bench.store.open(bench.document, File())
    assert (pane.is_editing, pane.warning.isVisible()) == (False, False)
    pane.toggle_editing()
    for name, is_editing in (("trellis", True), ("transitions", False)):
        pane.turn_to(name)
        assert pane.is_editing == is_editing


def test_a_body_keeps_its_zoom_within_a_view_and_pans_to_the_selected_state(qtbot):
    bench = Bench(qtbot, document(selection=Selection("state", source=3)))
    body = bench.show(Body(bench.context, has_results=False))
    sheet = Sheet(Drawing(400, 300, (Node(5, 5, 4, 4, tag=Tag("state", "", source=3)),)))
    body.show_sheet(indexed(sheet), KINDS["trellis"])
    bench.rest()
    fitted = body.canvas.view.m11()
    body.zoom(4)
    body.show_sheet(indexed(sheet), KINDS["trellis"])
    assert body.canvas.view.m11() == 4 * fitted and min(body.canvas.view.map(5.0, 5.0)) >= 0
    body.show_sheet(indexed(sheet), KINDS["states"])
    assert body.canvas.view.m11() == fitted


def test_a_wide_table_ends_at_a_whole_column(qtbot):
    bench = Bench(qtbot)
    body = bench.show(Body(bench.context, has_results=False))
    table = Table(tuple(Column(plain("weight")) for _ in range(20)), [(1234567,) * 20])
    body.show_sheet(indexed(Sheet(Drawing(10, 10, (Node(5, 5, 4, 4),)), table)), KINDS["trellis"])
    assert body.sizes()[0] % body.table.columnWidth(0) in (0, body.table.columnWidth(0) - 1)


@pytest.mark.parametrize(("modifier", "kept"), [("NoModifier", []), ("ShiftModifier", [5])])
def test_a_click_with_shift_keeps_the_selected_path(qtbot, monkeypatch, modifier, kept):
    monkeypatch.setattr(body_module, "QGuiApplication", Mock(keyboardModifiers=lambda: Qt.KeyboardModifier[modifier]))
    bench = Bench(qtbot, document(selection=Selection("weight", weight=5)))
    body = bench.show(Body(bench.context, has_results=False))
    body.is_current = True
    body.canvas.clicked.emit(Tag("state", "", source=1))
    assert [path.weight for path in bench.document.selection.kept] == kept


def test_a_sheet_for_an_earlier_request_never_counts_as_current(qtbot):
    view = SlowView(0)
    bench, builder = built(qtbot, view)
    seen = []
    builder.changed.connect(lambda: seen.append((builder.shown.sheet.table.rows[0][0], builder.is_current)))
    builder._grace_timer.setInterval(60_000)
    for sections in (9, 10):
        builder.want(view, document(sections=sections), ROOM)
    bench.rest()
    assert seen == [(8, False), (8, False), (9, False), (10, True)]


class SlowViewInParts(SlowView):
    """Its sheet is titled with the code's name, which the long job's key leaves out."""

    def sheet(self, whole, page, work):
        sheet = replace(super().sheet(whole, page, work), title=whole.listed.name)
        if work.publish:
            work.publish(sheet)
        return sheet


def test_a_long_job_does_not_bring_back_a_name_that_was_changed_meanwhile(qtbot):
    view = SlowViewInParts(600, has_part=True)
    bench, builder = built(qtbot, view)
    builder.compute_all()
    builder.want(view, document().with_row(0, name="new"), ROOM)
    titles = set()
    builder.changed.connect(lambda: titles.add(builder.shown.sheet.title))
    bench.rest()
    assert titles == {"new"}


def test_the_chooser_leads_only_to_views_that_are_offered(qtbot):
    parent = Bench(qtbot).show(QWidget())
    names = ("encoder", "transitions", "trellis", "tree", "unrolled", "ring")
    kinds = [KINDS[name] for name in names]
    chooser = ViewChooser(parent, kinds)
    for widget in (chooser.tabs, chooser.views, chooser.modes):
        widget.setParent(parent)
    chosen = heard(chooser.chosen)
    chooser.show_view(KINDS["encoder"], [KINDS["encoder"], KINDS["trellis"]])
    chooser.arrange(1000, has_tabs=False)
    assert chooser.views.isVisible()
    chooser.tabs.setCurrentIndex(1)
    choose(chooser.views, KINDS["trellis"].view_title)
    assert chosen == ["trellis", "trellis"]


def test_a_folded_table_has_a_choice_of_its_own(qtbot):
    bench = Bench(qtbot)
    switches = PartSwitches(bench.window, bench.preferences)
    switches.plot.setChecked(False)
    for name, checked in (("bounds", [False, False, True]), ("enumerator", [True, True, False])):
        switches.turn_to(KINDS[name])
        assert [box.isChecked() for box in (switches.table, switches.unfold, switches.plot)] == checked


def test_the_header_follows_the_options_that_matter_and_their_values(qtbot):
    depth = Option("depth", "Depth", "", range(2, 9), 3, is_prominent=True, matters=lambda made: made.sections == 8)
    kind = replace(KINDS["tree"], options=(depth,))
    bench = Bench(qtbot)
    header = bench.show(Header(bench.context, [kind]))
    header.open_options()
    bench.set(bench.document.with_view(depth=5))
    assert header.panel.controls["depth"].value() == 5
    header.panel.hide()
    control = header._inline[depth]
    for width, sections, expected in ((900, 8, (True, True)), (900, 9, (False, False)), (140, 8, (False, True))):
        header.setFixedWidth(width)
        header.show_view(kind, bench.document.with_block(sections=sections))
        assert (control.isVisible(), header.options.isEnabled()) == expected


def test_the_figure_with_panels_leaves_its_options_to_its_bar(qtbot):
    bench = Bench(qtbot)
    depth = Option("depth", "Depth", "", range(2, 9), 3, is_prominent=True)
    header = bench.show(Header(bench.context, [replace(KINDS["panels"], options=(depth,))]))
    assert header._inline == {}
