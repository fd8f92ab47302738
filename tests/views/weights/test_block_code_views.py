"""The tables and matrices of a block code are true, and say nothing that only a convolutional code has."""

from dataclasses import replace

from trellisgui import parse_code
from trellisgui.codes.block import BlockCode
from trellisgui.computing.work import Work
from trellisgui.document.document import Document
from trellisgui.document.listed import ListedCode
from trellisgui.graphics.page import Page
from trellisgui.graphics.shapes.drawing import Label
from trellisgui.graphics.text.rich import as_text
from trellisgui.views.catalogue import KINDS

TERNARY = "over GF(3) [2, 1, 0, 1; 0, 2, 2, 0]"


def listing(*texts):
    rows = [ListedCode(BlockCode(parse_code(text), 1), text, f"code {i}") for i, text in enumerate(texts)]
    return Document(tuple(replace(row, style=i) for i, row in enumerate(rows)))


def built(kind, document):
    return KINDS[kind].build(document, Page(), Work())


def test_a_small_code_lists_all_its_words_and_a_click_selects_that_word():
    document = listing(TERNARY)
    table = built("words", document).table
    expected = {(f"{2 * a % 3}{(a + 2 * b) % 3}{2 * b % 3}{a}", f"{a}{b}") for a in range(3) for b in range(3)}
    assert {(row[1], row[3]) for row in table.rows} == expected
    assert [row[2] for row in table.rows] == [0, 2, 2, 3, 3, 3, 3, 4, 4]
    clicked = table.columns[1].link.follow(document, 6)
    assert (clicked.selection.weight, clicked.selection.index) == (3, "2")


def test_the_matrices_are_g_and_h():
    labels = [shape for shape in built("generator", listing(TERNARY)).figure.shapes if isinstance(shape, Label)]
    digits = "".join(as_text(label.text) for label in labels if as_text(label.text).isdigit())
    assert digits == "2101" + "0220" + "1120" + "1001"


def test_block_codes_are_compared_without_free_distances_or_terminations():
    sheet = built("comparison", listing("hamming-7-4", "rm-1-4", "[1,1,0; 0,1,1]", "[1,0,1; 1,1,0]"))
    rows = {row[0]: row[1:] for row in sheet.table.rows}
    assert rows["minimum distance"] == (3, 8, 2, 2) and rows["most states, minimal trellis"] == (8, 16, 2, 2)
    text = " ".join([*rows, *(as_text(note.text) for note in sheet.notes)])
    assert "are the same code" in text
    assert not any(word in text for word in ("free", "termina", "convolutional"))
