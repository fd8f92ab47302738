"""The presentation mode, worked with the keys of a clicker."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.gui.driver import wait_until
from tests.views.documents import document
from trellisgui.document.view import Selection
from trellisgui.graphics.text.rich import as_text
from trellisgui.views.catalogue import KINDS
from trellisgui.views.guide.lecture import explanation_of, neighbour

Key = Qt.Key


class Lecturer:
    def __init__(self, user, pane):
        self.user = user
        user.click(pane.header.present)
        self.screen = user.window.command_actions.presentation
        wait_until(lambda: QApplication.activeWindow() is self.screen)
        self.press()

    def press(self, *keys):
        for key in keys:
            QTest.keyClick(self.screen, key)
            wait_until(lambda: self.screen.builder.is_current)
        wait_until(lambda: self.screen.builder.is_current)
        return self

    @property
    def text(self):
        return self.screen.explanation.accessibleDescription()


def test_every_key_of_a_clicker_steps_through_the_decoder_and_nothing_moves(start):
    user = start(document("(7,5)", diagram="viterbi").with_block(termination=document("gsm").termination))
    lecturer = Lecturer(user, user.window.diagrams)
    screen = lecturer.screen
    assert screen.geometry() == user.window.screen().geometry()
    seen = [user.document.transmission.step]
    places = {screen.body.geometry().getRect()}
    for key in (Key.Key_Right, Key.Key_Down, Key.Key_Space, Key.Key_PageDown, Key.Key_Left, Key.Key_Up, Key.Key_PageUp):
        lecturer.press(key)
        seen.append(user.document.transmission.step)
        places.add(screen.body.geometry().getRect())
    assert (seen, len(places)) == ([0, 1, 2, 3, 4, 3, 2, 1], 1)
    assert lecturer.text.startswith("Step 1 of ") and as_text(explanation_of(KINDS["viterbi"])) not in lecturer.text
    assert screen.explanation.fontInfo().pixelSize() > 1.5 * user.window.fontInfo().pixelSize()
    assert "Decoded" in lecturer.press(Key.Key_End).text
    assert lecturer.press(Key.Key_Space).screen.kind is neighbour(KINDS["viterbi"], user.document, 1)
    assert lecturer.press(Key.Key_PageUp).screen.kind.name == "viterbi" and "Decoded" in lecturer.text
    assert not lecturer.press(Key.Key_Escape).screen.isVisible()


def test_the_encoder_runs_an_example_which_does_not_outlast_the_presentation(start):
    user = start(document("(7,5)", diagram="encoder"))
    lecturer = Lecturer(user, user.window.diagrams)
    assert (user.document.selection, lecturer.screen.forward.text()) == (Selection(), "Run the encoder ›")
    assert "in state 10, input 0 gives output 10 and state 01" in lecturer.press(*[Key.Key_Space] * 3).text
    assert lecturer.press(*[Key.Key_Left] * 3).user.document.selection == Selection()
    lecturer.press(*[Key.Key_Space] * 7)  # step 0, four inputs, and two that empty the register
    assert (user.document.selection.step, lecturer.screen.forward.text()) == (6, "Next: Weight adjacency matrix ›")
    lecturer.press(Key.Key_Escape)
    assert (user.document.selection, user.store.can_undo) == (Selection(), False)


def test_a_plot_is_presented_without_its_table(user):
    lecturer = Lecturer(user, user.window.results)
    body = lecturer.screen.body
    assert lecturer.screen.code.text() == "Example 1: [1+D², 1+D+D²]"
    assert (body.plot.isVisible(), body.table.isVisible()) == (True, False)
    assert lecturer.text.endswith(as_text(explanation_of(KINDS["enumerator"])))
    lecturer.press(Key.Key_Escape)
    assert user.result.isAncestorOf(user.window.focusWidget())


@pytest.mark.parametrize(
    ("code", "name", "by", "expected"),
    [
        ("(7,5)", "trellis", -1, None),
        ("(7,5)", "trellis", 1, "unrolled"),
        ("(7,5)", "transitions", -1, "trellis"),
        ("(7,5)", "enumerator", 1, "input-output"),
        ("elf-152", "enumerator", 1, "crc"),
        ("(7,5)", "bounds", 1, None),
    ],
)
def test_a_lecture_passes_over_tables_and_views_that_do_not_apply(code, name, by, expected):
    assert neighbour(KINDS[name], document(code), by) is KINDS.get(expected)
