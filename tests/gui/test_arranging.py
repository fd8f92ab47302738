"""The user reorders a minimal trellis's symbols and changes its sections, with the mouse and with the keyboard."""

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QTabBar

from tests.gui.driver import LEFT, PLAIN
from tests.views.documents import document
from trellisgui.views.minimal.arrangement import ORDER, SECTIONS
from trellisgui.views.minimal.forms import MINIMAL_FORM


@pytest.fixture
def user(start):
    return start(document("hamming-7-4", 1, diagram="minimal-trellis"))


def drag(user, *points):
    canvas = user.diagram.canvas
    QTest.mousePress(canvas, LEFT, PLAIN, points[0])
    for point in points[1:]:
        user.move(canvas, point, LEFT)
        user.rest()
    QTest.mouseRelease(canvas, LEFT, PLAIN, points[-1])
    user.rest()


def columns(user, *numbers):
    return [user.point_of(user.diagram.canvas, kind="column", source=number) for number in numbers]


def test_joining_sections_leaves_the_columns_where_they_are(user):
    before = columns(user, 0, 6)
    user.click_shape(kind="boundary", source=3)
    assert SECTIONS.of(user.document) and columns(user, 0, 6) == before


def test_a_switch_in_the_header_chooses_the_profile(user):
    switch = next(bar for bar in user.window.diagrams.header.findChildren(QTabBar) if bar.accessibleName() == "Form")
    assert switch.isVisible()
    for place, form in ((1, "profile"), (0, "auto")):
        user.click(switch, switch.tabRect(place).center())
        assert MINIMAL_FORM.of(user.document) == form


def test_a_drag_is_one_step_to_undo_and_its_order_can_become_the_codes(user):
    before = user.document
    bar = user.window.diagrams.bars["arrangement"]
    drag(user, *columns(user, 1, 3, 1))
    assert (user.document, user.store.can_undo, bar.isVisible()) == (before, False, False)
    drag(user, *columns(user, 1, 5, 4))
    assert (ORDER.of(user.document), user.document.code) == ("1,3,4,5,2,6,7", before.code)
    user.click(bar.adopt)
    rows = tuple(tuple(row[place] for place in (0, 2, 3, 4, 1, 5, 6)) for row in before.code.generator)
    assert (ORDER.of(user.document), user.document.code.generator) == ("", rows)
    user.store.undo()
    user.store.undo()
    assert user.document == before


@pytest.mark.slow
def test_clicks_and_keys_arrange_and_the_bar_resets(user):
    canvas = user.diagram.canvas
    bar = user.window.diagrams.bars["arrangement"]
    spot = user.point_of(canvas, kind="boundary", source=3)
    user.move(canvas, spot)
    assert SECTIONS.of(user.click(canvas, spot).document) == "1,1,2,1,1,1"
    assert SECTIONS.of(user.click(canvas, spot).document) == "1"
    user.hover(canvas, kind="column", source=0)
    for key in (Qt.Key.Key_Left, Qt.Key.Key_Right, Qt.Key.Key_Right):
        QTest.keyClick(canvas, key, Qt.KeyboardModifier.ControlModifier)
        user.rest()
    assert ORDER.of(user.document) == "2,3,1,4-7"
    assert user.click(bar.reset).document.view.options == ()


@pytest.mark.slow
def test_a_drag_outside_the_generator_pans(user):
    canvas = user.diagram.canvas
    before = canvas.view.dx()
    start = QPoint(canvas.width() // 2, canvas.height() * 2 // 3)
    drag(user, start, start + QPoint(60, 0))
    assert (canvas.view.dx() - before, user.document.view.options) == (pytest.approx(60), ())


@pytest.mark.slow
def test_the_pane_of_diagrams_plots_the_profile(user):
    user.store.set(user.document.with_view(minimal_form="profile"))
    user.rest()
    assert user.diagram.plot.isVisible() and not user.diagram.canvas.isVisible()
    assert len(user.diagram.plot.chart.series[0].x) == 8
