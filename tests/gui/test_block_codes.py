"""A block code in the window: pasting it, the controls and views that it gets, and going back."""

import pytest
from PySide6.QtGui import QGuiApplication

HAMMING = "1000110\n0100101\n0010011\n0001111"


@pytest.mark.slow
def test_a_pasted_matrix_shows_its_trellis_and_words_and_then_gives_way(user):
    editor = user.window.editor
    user.store.set(user.document.with_block(sections=9))
    user.view("states").view("spectrum")
    QGuiApplication.clipboard().setText(HAMMING)
    user.command("Paste a code")
    view = user.document.view
    assert (user.document.sections, view.diagram, view.result) == (1, "minimal-trellis", "words")
    assert [row[2] for row in user.rows()] == ["0", *"3" * 7, *"4" * 7, "7"]
    assert editor.block_facts.headline.text() == "(7, 4, 3) block code"
    assert editor.block_facts.states.text() == "Rate 4/7 · up to 8 states"
    assert not any(widget.isVisible() for widget in (editor.block, editor.facts, editor.grid, editor.entry.warning))

    editor.entry.verdict.followed.emit("checks")
    assert user.rest().document.code.k == 3

    view = user.enter("5, 7").document.view
    assert (user.document.sections, view.diagram, view.result) == (9, "states", "spectrum")
    assert editor.block.isVisible() and not editor.block_facts.isVisible()
