from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QInputDialog, QMenu

from tests.gui.driver import LEFT, PLAIN
from trellisgui import parse_code, weight_enumerator
from trellisgui.figures.tour import tour


def test_a_branch_lights_its_entry_and_the_reverse(user):
    section, matrix = user.diagram.canvas, user.diagram.aside
    user.hover(section, kind="branch", dual=False, source=1, target=2)
    assert user.lit(matrix) == {("entry", False, 1, 2)}
    assert user.window.status.currentMessage() == "10 → 01: input 0, output 01, weight 1"
    user.hover(matrix, kind="entry", dual=True, source=0, target=2)
    assert user.lit(section) == {("branch", True, 0, 2)}


def test_a_state_lights_its_branches(user):
    user.hover(user.diagram.canvas, kind="state", dual=False, source=1)
    assert {lit[2:] for lit in user.lit(user.diagram.canvas) if lit[0] == "branch"} == {(0, 1), (2, 1), (1, 2), (1, 3)}


def test_a_weight_in_the_table_steps_through_its_codewords(user):
    user.type(user.window.block.sections, "4").click_cell("2", 1)
    seen = [user.path()]
    assert user.notes(user.window.diagrams) == "Codeword 1 of 2 with weight 2."
    seen.append(user.click(user.window.diagrams.selection.next).path())
    assert sorted(seen) == [[(1, 2), (2, 1), (1, 2), (2, 1)], [(2, 1), (1, 2), (2, 1), (1, 2)]]
    assert user.tab("Section").tab("Unrolled").path() == seen[1]
    assert user.click(user.window.diagrams.selection.clear).path() == []


def test_the_duals_column_selects_the_duals_words(user):
    user.choose(user.window.block.termination, "subcode").click_cell("2", 3)
    assert "C⊥, projection, N = 16" in user.labels()


def test_a_point_of_the_plot_tells_its_value_and_selects_its_weight(user):
    plot, series = user.result.plot, user.result.plot.chart.series[0]
    place = plot.graph.mapFromScene(plot.graph.getViewBox().mapViewToScene(QPointF(series.x[6], series.y[6])))
    user.move(plot.graph.viewport(), place)
    assert "C, weight w = 10: 936" in user.window.status.currentMessage()
    user.click(plot.graph.viewport(), place)
    assert user.notes(user.window.diagrams) == "Codeword 1 of 936 with weight 10."


def test_the_last_of_very_many_codewords(user):
    user.type(user.window.block.sections, "128").click_cell("128", 1).click(user.window.diagrams.selection.previous)
    assert user.window.diagrams.selection.number.text() == str(weight_enumerator(parse_code("5, 7"), 128).counts[128])
    assert "128" in user.labels()


def test_an_entry_of_the_power_shows_its_paths(user):
    user.type(user.window.block.sections, "4").tab("HWAM").choose(user.window.diagrams.options.controls["power"], "N")
    user.click_shape(kind="entry", dual=False, source=0, target=1)
    assert "entry (00, 10) = x² + x³ + x⁴ + x⁷" in user.labels()
    assert user.tab("Unrolled").path() == [(0, 0), (0, 0), (0, 0), (0, 1)]
    assert user.notes(user.window.diagrams) == "Path 1 of 4 from 00 to 10, with weight 2."


def test_clicking_branches_in_turn_draws_a_path(user):
    user.tab("Unrolled")
    for time, (source, target) in enumerate([(0, 1), (1, 2), (2, 0)], 2):
        user.click_shape(kind="branch", source=source, target=target, time=time)
    assert user.path() == [(0, 1), (1, 2), (2, 0)]
    assert user.labels()[user.labels().index("weight") :][1:4] == ["2", "3", "5"]
    assert user.click_shape(kind="branch", source=1, target=3, time=3).path() == [(0, 1), (1, 3)]


def test_typing_an_input_draws_its_path(user):
    user.type(user.window.block.sections, "4").tab("Unrolled").type(user.window.diagrams.selection.input, "1011")
    assert user.path() == [(3, 3), (3, 2), (2, 1), (1, 3)]


def test_clicking_a_tap_of_the_circuit_edits_the_code(user):
    user.tab("Encoder").click_shape(kind="tap", target=1, time=2).click_shape(kind="tap", target=0, time=1)
    assert user.document.code == parse_code("[1+D+D^2, 1+D]")


def test_zoom_pan_fit_and_the_keyboard(user):
    canvas = user.diagram.canvas
    fitted = canvas.view
    QTest.keyClick(canvas, Qt.Key.Key_Plus)
    zoomed = canvas.view
    QTest.mousePress(canvas, LEFT, PLAIN, QPoint(200, 100))
    user.move(canvas, QPoint(230, 100), LEFT)
    QTest.mouseRelease(canvas, LEFT, PLAIN, QPoint(230, 100))
    assert (zoomed.m11(), canvas.view.dx()) == (1.25 * fitted.m11(), zoomed.dx() + 30)
    assert user.rest().document.selection.kind == "none"
    for key in (Qt.Key.Key_0, Qt.Key.Key_Right, Qt.Key.Key_Space):
        QTest.keyClick(canvas, key)
    assert canvas.view == fitted and user.rest().path() == [(0, 0)]


def test_tables_sort_by_value_and_copy_every_digit(user):
    table, largest = user.result.table, max(weight_enumerator(parse_code("5, 7"), 128).counts)
    user.type(user.window.block.sections, "128")
    table.sortByColumn(1, Qt.SortOrder.DescendingOrder)
    assert user.rows()[0][:2] == ["128", f"{str(largest)[0]}.{str(largest)[1:5]}…×10³⁷"]
    table.setCurrentIndex(table.model().index(0, 1))
    QTest.keyClick(table, Qt.Key.Key_C, Qt.KeyboardModifier.ControlModifier)
    assert QApplication.clipboard().text() == str(largest)


def test_a_formula_is_copied_by_its_link(user):
    formulas = user.tab("Closed form").result.formulas
    points = (QPoint(x, y) for y in range(0, 160, 4) for x in range(0, 600, 10))
    user.click(formulas.viewport(), next(point for point in points if formulas.anchorAt(point) == "1/sympy"))
    assert QApplication.clipboard().text() == "x**5/(1 - 2*x)"


def test_pinning_compares_and_a_name_stays_text(user):
    user.enter("shearer-mceliece-1")
    user.store.set(user.document.with_code(user.document.code, name="<b>one</b>"))
    user.command("Pin").enter("shearer-mceliece-2")
    assert (
        "<b>one</b>" in user.result.plot.legend.above.accessibleName()
        and user.window.pins.chips[0].text() == "<b>one</b>"
    )
    text = user.tab("Compare").result.prose.toPlainText()
    assert "against <b>one</b>" in text and "equal for every N" in text


def test_six_pins_leave_room_for_the_plot_and_keep_n(user):
    for name in ("forney-1", "best-1/2-m3", "gsm", "ccsds", "802.11-3/4", "lte"):
        user.enter(name).command("Pin")
    user.enter("umts")
    assert (user.document.sections, len(user.result.plot.chart.series)) == (16, 7)
    for tab in ("Enumerator", "Spectrum", "MacWilliams", "Bounds"):
        assert user.tab(tab).result.plot.graph.height() > 120


def test_a_tab_remembers_its_view(user):
    user.choose(user.window.results.variants, "input-output").tab("Spectrum").tab("Enumerator")
    assert user.window.results.kind.name == "input-output"


def test_the_tour_ends_where_it_began(user):
    before, bar = user.enter("(13, 17)").document, user.window.tour
    user.command("Tour of the paper")
    for step in tour()[1:]:
        assert step.title in user.click(bar.next).window.tour.text.text()
        assert user.document == step.document() and user.result.is_current
    assert user.click(bar.leave).document == before


def test_a_context_menu_opens_again_and_again(user):
    pane = user.window.results
    for _ in range(3):
        pane.customContextMenuRequested.emit(QPoint(300, 200))
        (menu,) = [menu for menu in pane.findChildren(QMenu) if menu.isVisible()]
        assert "Copy table as" in [action.text() for action in menu.actions()]
        menu.close()
        user.rest()


def test_renaming_a_pin_leaves_the_other_pins_of_that_code(user, monkeypatch):
    user.command("Pin").choose(user.window.block.termination, "subcode").command("Pin")
    monkeypatch.setattr(QInputDialog, "getText", lambda *_, **__: ("zero-tail", True))
    user.window.pins.chips[1].menu().actions()[0].trigger()
    assert [pin.name for pin in user.rest().document.pins] == ["Example 1", "zero-tail"]
