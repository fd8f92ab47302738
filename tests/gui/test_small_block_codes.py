"""A small block code opens with its words, and compared block codes open with their comparison."""

import pytest

from tests.views.documents import document
from trellisgui.gui.dialogs.library import LibraryDialog
from trellisgui.views.common.links import WordsOfWeight

pytestmark = pytest.mark.slow


def test_a_hamming_matrix_shows_its_words_and_a_larger_code_its_enumerator(start):
    user = start(document("(7, 5)", 16))
    user.enter("H = [1101100; 1011010; 0111001]")
    pane = user.window.results
    assert (user.document.view.diagram, pane.header.views.currentText()) == ("minimal-trellis", "Codewords")
    assert "All 16 codewords" in user.notes(pane)
    user.store.set(WordsOfWeight(0, dual=False).follow(user.document, 4))
    user.rest()
    assert pane.sheet.table.chosen == {8}
    assert user.enter("golay-24-12").document.view.result == "enumerator"


def test_ticked_block_codes_open_side_by_side(start):
    user = start(document("(7, 5)", 16))
    dialog = LibraryDialog(user.window, user.store, "reed")
    assert dialog.tree.currentItem().text(1).startswith("rm-")
    dialog._ticked = ["hamming-7-4", "rm-1-3"]
    dialog.accept()
    user.rest()
    assert user.document.view.result == "comparison" and ("minimal_form", "profile") in user.document.view.options
