import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMenu

from tests.gui.driver import LEFT, PLAIN, wait_until
from trellisgui import parse_code, weight_enumerator
from trellisgui.views.guide.tour import tour


def test_a_branch_lights_its_entry_and_the_reverse(user):
    section = user.diagram.canvas
    matrix = user.diagram.aside
    user.hover(section, kind="branch", dual=False, source=1, target=2)
    assert user.lit(matrix) == {("entry", False, 1, 2)}
    assert user.window.diagrams.notes.text() == "10 → 01: input 0, output 01, weight 1"
    user.hover(matrix, kind="entry", dual=True, source=0, target=2)
    assert user.lit(section) == {("branch", True, 0, 2)}


def test_a_state_lights_its_branches(user):
    user.hover(user.diagram.canvas, kind="state", dual=False, source=1)
    assert {lit[2:] for lit in user.lit(user.diagram.canvas) if lit[0] == "branch"} == {(0, 1), (2, 1), (1, 2), (1, 3)}


def test_a_weight_in_the_table_steps_through_its_codewords(user):
    user.type(user.window.editor.block.sections, "4").click_cell("2", 1)
    seen = [user.path()]
    assert user.notes(user.window.diagrams) == "Codeword 1 of 2 with weight 2."
    seen.append(user.click(user.window.diagrams.selection.next).path())
    assert sorted(seen) == [[(1, 2), (2, 1), (1, 2), (2, 1)], [(2, 1), (1, 2), (2, 1), (1, 2)]]
    assert user.tab("Trellis").tab("Paths").path() == seen[1]
    assert user.click(user.window.diagrams.selection.clear).path() == []


def test_the_duals_column_selects_the_duals_words(user):
    user.choose(user.window.editor.block.termination, "subcode").click_cell("2", 3)
    assert "C⊥" in user.labels() and user.notes(user.window.diagrams).startswith("Codeword 1 of 2 with weight 2")


def test_a_point_of_the_plot_tells_its_value_and_selects_its_weight(user):
    plot = user.result.plot
    place = user.plot_pixel(0, 6)
    user.move(plot.viewport(), place + QPoint(3, 25))
    assert plot.accessibleDescription() == "weight w = 10; C:  936; C⊥:  936"
    user.click(plot.viewport(), place)
    assert user.notes(user.window.diagrams) == "Codeword 1 of 936 with weight 10."


def test_a_plot_zooms_resets_and_is_walked_with_keys(user):
    plot = user.result.plot
    whole = user.result.plot.box.viewRange()
    QTest.keyClick(plot, Qt.Key.Key_Plus)
    (left, right) = whole[0]
    (zoomed_left, zoomed_right) = plot.box.viewRange()[0]
    assert zoomed_right - zoomed_left == pytest.approx((right - left) / 1.25)
    assert user.click(plot.reset).result.plot.box.viewRange() == whole and not plot.reset.isVisible()
    for key in (Qt.Key.Key_Right, Qt.Key.Key_Right, Qt.Key.Key_Down, Qt.Key.Key_Return):
        QTest.keyClick(plot, key)
    assert (user.rest().document.selection.weight, user.document.selection.dual) == (5, True)


def test_the_free_distance_and_a_row_of_the_spectrum_show_their_events(user):
    assert user.click(user.window.editor.facts.distance).path() == [(0, 1), (1, 2), (2, 0)]
    user.tab("Distances").click_cell("6", 1).click(user.window.diagrams.selection.list)
    assert [row[3] for row in user.rows()] == ["10100", "1100"]
    assert user.click_cell("2", 3).path() == [(0, 1), (1, 3), (3, 2), (2, 0)]


def test_the_lightest_words_are_copied(user):
    user.type(user.window.editor.block.sections, "4").view("words").command("CSV")
    assert QApplication.clipboard().text().splitlines()[1:] == ["1,10,2,0101,01 00 01 00", "2,01,2,1010,00 01 00 01"]


def test_a_row_of_the_generator_matrix_shows_its_path(user):
    user.view("generator").click_shape(kind="row", dual=False, time=3)
    assert user.window.diagrams.kind.name == "unrolled" and user.path() == [(0, 1), (1, 2), (2, 0)]


def test_the_encoder_runs_on_clicked_symbols_steps_and_plays(user, monkeypatch):
    symbols = user.window.editor.input.symbols
    bar = user.window.diagrams.selection
    assert user.click(symbols[1]).click(symbols[1]).path() == [(1, 3)] and user.diagram.aside.picture
    assert user.click(bar.forward).path() == [(3, 2)]
    assert user.click(bar.first).path() == []
    bar._play_timer.setInterval(1)
    user.click(bar.play)
    wait_until(lambda: user.document.selection.step == 4 and not bar._play_timer.isActive())
    assert user.command("Undo").document.selection.kind == "none"


def test_fractions_show_as_decimals_and_tell_their_exact_value(user):
    model = user.result.table.model()
    row = [row[0] for row in user.rows()].index("8")
    assert (user.rows()[row][2], model.index(row, 2).data(Qt.ItemDataRole.ToolTipRole)) == ("8.125", "<qt>65/8</qt>")


def test_the_last_of_very_many_codewords(user):
    user.type(user.window.editor.block.sections, "128").click_cell("128", 1).click(
        user.window.diagrams.selection.previous
    )
    assert user.window.diagrams.selection.number.text() == str(weight_enumerator(parse_code("5, 7"), 128).counts[128])
    assert "128" in user.labels()


def test_an_entry_of_the_power_shows_its_paths(user):
    user.type(user.window.editor.block.sections, "4").tab("Matrices").option(user.window.diagrams, "power", "N")
    user.click_shape(kind="entry", dual=False, source=0, target=1)
    assert "entry (00, 10) = x² + x³ + x⁴ + x⁷" in user.labels()
    assert user.tab("Paths").path() == [(0, 0), (0, 0), (0, 0), (0, 1)]
    assert user.notes(user.window.diagrams) == "Path 1 of 4 from 00 to 10, with weight 2."


def test_clicking_branches_in_turn_draws_a_path(user):
    user.tab("Paths")
    for time, (source, target) in enumerate([(0, 1), (1, 2), (2, 0)], 2):
        user.click_shape(kind="branch", source=source, target=target, time=time)
    assert user.path() == [(0, 1), (1, 2), (2, 0)]
    assert user.labels()[user.labels().index("Σ weight") :][1:4] == ["2", "3", "5"]
    assert user.click_shape(kind="branch", source=1, target=3, time=3).path() == [(0, 1), (1, 3)]


def test_typing_an_input_draws_its_path(user):
    user.type(user.window.editor.block.sections, "4").tab("Paths").type(user.window.editor.input.field, "1011")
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
    table = user.result.table
    largest = max(weight_enumerator(parse_code("5, 7"), 128).counts)
    user.type(user.window.editor.block.sections, "128")
    table.sortByColumn(1, Qt.SortOrder.DescendingOrder)
    assert user.rows()[0][:2] == ["128", f"{str(largest)[0]}.{str(largest)[1:5]}…×10³⁷"]
    table.setCurrentIndex(table.model().index(0, 1))
    QTest.keyClick(table, Qt.Key.Key_C, Qt.KeyboardModifier.ControlModifier)
    assert QApplication.clipboard().text() == str(largest)


def test_a_formula_is_copied_by_its_link(user):
    formulas = user.view("closed-forms").result.formulas
    points = (QPoint(x, y) for y in range(0, 160, 4) for x in range(0, 600, 10))
    user.click(formulas.viewport(), next(point for point in points if formulas.anchorAt(point) == "1/sympy"))
    assert QApplication.clipboard().text() == "x**5/(1 - 2*x)"


def test_a_tab_remembers_its_view(user):
    user.view("input-output").tab("Distances").tab("Weights")
    assert user.window.results.kind.name == "input-output"


def test_the_tour_ends_where_it_began(user):
    before = user.enter("(13, 17)").document
    bar = user.window.tour
    user.command("Tour of the paper")
    for step in tour()[1:]:
        assert step.title in user.click(bar.next).window.tour.text.text()
        assert user.document == step.document() and user.result.is_current
        wait_until(bar.ring.isVisible)
        assert "D" in user.window.editor.entry.box.toPlainText()
    assert user.click(bar.leave).document == before


def test_a_context_menu_opens_again_and_again(user):
    pane = user.window.results
    for _ in range(3):
        pane.customContextMenuRequested.emit(QPoint(300, 200))
        (menu,) = [menu for menu in pane.findChildren(QMenu) if menu.isVisible()]
        assert "Copy table as CSV" in [action.text() for action in menu.actions()]
        menu.close()
        user.rest()
