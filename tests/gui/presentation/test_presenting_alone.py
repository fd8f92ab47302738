"""The presentation and its explanation, without the main window and mostly on sheets that are only pretended."""

from dataclasses import replace

import pytest
from PySide6.QtGui import QShortcut
from PySide6.QtWidgets import QWidget

from tests.gui.bench import Bench, without_markup
from tests.views.documents import document
from trellisgui.document.view import Selection
from trellisgui.graphics.sheet import Note, Sheet
from trellisgui.graphics.table import Column, Table
from trellisgui.graphics.text.rich import plain
from trellisgui.gui.panes import sheet_builder
from trellisgui.gui.presentation.explanation import Explanation
from trellisgui.gui.presentation.screen import Presentation
from trellisgui.views.catalogue import KINDS

WORD = Selection("weight", weight=5)


@pytest.mark.parametrize(
    ("tones", "shown"),
    [
        ("plain hint warning", "2 0 General"),
        ("plain plain plain plain plain", "0 1 2 General"),
        ("plain warning warning warning warning", "1 2 3 4"),
    ],
)
def test_warnings_come_first_and_other_notes_fill_the_lines_that_are_left(qtbot, tones, shown):
    bench = Bench(qtbot)
    explanation = Explanation(bench.theme, 16)
    explanation.setParent(bench.show(QWidget()))
    explanation.resize(3000, 10)
    explanation.show()
    notes = [Note(plain(f"{'m' * 30}{number}"), tone) for number, tone in enumerate(tones.split())]
    explanation.show_text(plain("General"), notes)
    explanation.resize(explanation.fontMetrics().horizontalAdvance("m" * 45), 10)  # one note to a line
    assert explanation.accessibleDescription().replace("m", "").split() == shown.split()
    assert without_markup(explanation.text()).count("m" * 30) == sum(word.isdigit() for word in shown.split())


@pytest.fixture
def present(qtbot, monkeypatch):
    """Give a function that presents a view. Every sheet is a table, with three steps if a path is selected."""

    def build(request, _work):
        notes = (Note(plain("Noted."), "heading" if request.kind.name == "comparison" else "plain"),)
        run = 3 if request.document.selection.is_path else 0
        return sheet_builder.indexed(Sheet(table=Table((Column(plain("w")),), [(1,)]), notes=notes, run=run))

    def begin(name, selection):
        bench = Bench(qtbot, document("(5, 7)", selection=selection))
        screen = Presentation(bench.window, bench.context)
        screen.begin(KINDS[name])
        return bench.rest(), screen

    monkeypatch.setattr(sheet_builder, "_build", build)
    return begin


def test_the_steps_of_a_path_lead_into_the_next_view_and_back(present):
    bench, screen = present("unrolled", WORD)
    keys = {shortcut.key().toString(): shortcut for shortcut in screen.findChildren(QShortcut)}

    def press(*names):
        for name in names:
            keys[name].activated.emit()
        bench.rest()
        return screen.kind.name, bench.document.selection.step, screen.forward.text() == "Next step ›"

    assert press("End") == ("unrolled", None, False)
    assert press("Right", "Right") == ("ring", 0, True)  # the second key came before the steps were known
    assert press("Left") == ("unrolled", None, False)
    assert press("Home") == ("unrolled", 0, True)
    bench.set(bench.document.with_selection(replace(WORD, step=9)))
    assert press("Left") == ("unrolled", 2, True)
    assert press("Right") == ("unrolled", 3, False)


def test_a_view_that_a_click_opens_is_presented_and_takes_clicks_once_it_is_built(present):
    bench, screen = present("enumerator", Selection())
    assert screen.explanation.accessibleDescription().startswith("Noted. ")
    bench.store.look(bench.document.with_view(result="comparison").with_row(0, name="mine"))
    assert (screen.title.text(), screen.code.text(), screen.body.is_current) == (
        KINDS["comparison"].title,
        "mine: [1+D², 1+D+D²]",
        False,
    )
    bench.rest()
    assert screen.body.is_current and screen.body.prose.toPlainText() == "Noted."
    assert "Noted." not in screen.explanation.accessibleDescription()


@pytest.mark.parametrize("picked", [None, WORD])
def test_leaving_the_example_restores_the_selection_unless_another_was_picked(present, picked):
    state = Selection("state", source=2)
    bench, screen = present("unrolled", state)
    screen.step(1)
    assert bench.rest().document.selection.kind == "input"
    if picked:
        bench.set(bench.document.with_selection(picked))
    screen.close()
    assert bench.document.selection == (picked or state)
