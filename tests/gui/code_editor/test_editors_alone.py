"""Each editor of the sidebar, alone: what it shows of a code, and what it does to the document."""

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from tests.gui.bench import Bench, choose, heard, type_over, without_markup
from tests.views.documents import beside, document
from trellisgui import parse_code
from trellisgui.codes.crc import Crc
from trellisgui.codes.edits import FEEDBACK
from trellisgui.gui.code_editor.block import BlockEditor
from trellisgui.gui.code_editor.crc import CrcEditor
from trellisgui.gui.code_editor.encoder_input import InputEditor
from trellisgui.gui.code_editor.matrix_grid import MatrixEditor, _grid_positions
from trellisgui.gui.code_editor.octal import OctalChoice
from trellisgui.gui.code_editor.panel import CodeEditor
from trellisgui.gui.code_editor.puncturing import PuncturingEditor
from trellisgui.gui.code_editor.summary import CodeSummary
from trellisgui.gui.code_editor.taps import TapRow
from trellisgui.gui.code_editor.text_entry import CodeEntry, _reading_as_html
from trellisgui.notation.reading import Reading

TWO_INPUTS = "[1+D, D, 1; D^2, 1, 1+D+D^2]"
TERNARY = "[1+D, 1+2D] over GF(3)"


@pytest.mark.parametrize(
    ("text", "headline", "details"),
    [
        ("(13, 17)", "Rate 1/2 · 8 states", "Memory 3, constraint length 4 The encoder is minimal. Dual"),
        (TWO_INPUTS, "Rate 2/3 · 8 states", "Memory 2, constraint length 3 Row degrees 1, 2 The encoder is minimal."),
        (TERNARY, "Rate 1/2 over GF(3) · 3 states", "Memory 1, constraint length 2 The encoder is minimal. Dual"),
        ("5, -7", "Rate 1/2 · 4 states", "Memory 2, constraint length 3 The encoder is minimal."),
    ],
)
def test_the_summary_of_a_minimal_encoder(qtbot, text, headline, details):
    bench = Bench(qtbot, document(text))
    summary = bench.show(CodeSummary(bench.context))
    assert without_markup(summary.shape.text()) == headline
    assert without_markup(summary.details.text()).startswith(details)
    assert without_markup(summary.peculiarities.text()) == ("Output 2 is inverted." if "-" in text else "")
    assert not summary.verdict.isVisibleTo(summary.remarks) and summary.alarm.text() == ""


def test_the_remedies_for_a_catastrophic_encoder(qtbot):
    bench = Bench(qtbot, document("[1+D^2, 1+D]\ninverted: 1"))
    summary = bench.show(CodeSummary(bench.context))
    assert summary.loop.isVisibleTo(summary.remarks)
    assert "unless you count as entered" in without_markup(summary.verdict.text())
    summary.as_entered.click()
    bench.rest()
    assert without_markup(summary.shape.text()) == "Rate 1/2 · 4 states as entered"
    assert "unless" not in summary.verdict.text() and "is minimal" not in without_markup(summary.details.text())
    summary.take.click()
    assert bench.rest().document.code == parse_code("[1+D, 1]")
    assert bench.doubts == [["The earlier encoder inverted output 1. This one inverts none."]]
    summary.distance.click()
    selection = bench.document.selection
    assert (summary.distance.text(), selection.kind, selection.weight) == ("Free distance 3 ↗", "event", 3)
    assert not selection.dual


@pytest.mark.parametrize(
    ("fields", "said"),
    [
        ({}, ""),
        ({"octal": "lsb"}, " Change"),
        ({"termination": "subcode", "frame_size": 1024}, " It says zero-tail (subcode), 1,024 bits a frame."),
        ({"termination": "tail-biting"}, " It says tail-biting."),
        ({"crc": Crc(0x13)}, " It gives the CRC 0x13."),
        ({"skipped": ("<a>", "b", "c", "d")}, " Skipped as a title: “<a>”, “b”, “c”."),
    ],
)
def test_all_that_a_text_gave_is_said(qapp, fields, said):
    reading = Reading(parse_code("5, 7"), "taps", **fields)
    assert without_markup(_reading_as_html(reading)) == f"Read as taps.{said}"


def test_the_box_waits_for_a_second_generator_and_keeps_replaced_work(qtbot):
    bench = Bench(qtbot, document("(5, 7)"))
    entry = bench.show(CodeEntry(bench.context))
    replaced = heard(bench.store.replacing)
    for first_generator in ("13", "13, ", "1+D^3,"):
        entry.box.setPlainText(first_generator)
        assert not bench.jobs.running and bench.store.lags_behind("result")
    entry.box.setPlainText("13, 17")
    assert bench.rest().document.code == parse_code("13, 17")
    assert (replaced, bench.store.lags_behind("result")) == ([], False)
    entry.enter("gsm")
    assert bench.rest().document.sections == 228
    assert (len(replaced), entry.verdict.text()) == (1, "From the library: GSM.")
    entry.enter("23, 35")
    bench.jobs.cancel()
    assert entry.fault.text() == "Reading was cancelled. Edit the text to read it again."
    assert (bench.store.drafts, entry.verdict.isVisible()) == ({entry}, False)


def test_a_notice_lasts_until_the_text_changes_and_an_underline_counts_characters(qtbot):
    bench = Bench(qtbot)
    entry = bench.show(CodeEntry(bench.context))
    bench.store.report("", ["Odd."])
    bench.set(bench.document.with_block(sections=9))
    assert entry.notice.message.text() == "⚠ Warning: Odd."
    entry.enter("𝐃 + ?")
    bench.rest()
    assert not entry.notice.isVisible()
    underline = entry._underline(2, 3)
    assert underline.cursor.selectedText() == "+"


@pytest.mark.parametrize(
    ("text", "per_line", "expected"),
    [
        ("[1, D, 1+D]", 2, {(0, 0): (0, 0, 1), (0, 1): (0, 1, 1), (0, 2): (1, 0, 1)}),
        ("(1, 5/7)", 2, {(0, 0): (0, 0, 1), (0, 1): (0, 1, 1), (0, FEEDBACK): (1, 0, 2)}),
        ("(1, 5/7)", 1, {(0, 0): (0, 0, 1), (0, 1): (1, 0, 1), (0, FEEDBACK): (2, 0, 1)}),
        (
            "[1, 1/(1+D); 0, 1]",
            2,
            {(i, j): (i, column, 1) for i in range(2) for column, j in enumerate((0, 1, FEEDBACK))},
        ),
    ],
)
def test_the_places_of_the_cells(text, per_line, expected):
    assert _grid_positions(parse_code(text), per_line) == expected


def test_the_grid_edits_the_right_entry_and_follows_the_shape(qtbot):
    bench = Bench(qtbot, document(TWO_INPUTS))
    grid = bench.show(MatrixEditor(bench.context, bench.window))
    cell = grid.cells[0, 2]
    assert (cell.text.accessibleName(), grid.modulus.isVisibleTo(grid.shape)) == ("Entry 1, 3", False)
    grid.memory.setValue(3)  # which gives the longest row a tap at D³
    assert cell.taps.values == (1, 0, 0, 0)
    cell.taps.clicked.emit(3)
    assert bench.document.code == parse_code("[1+D, D, 1+D^3; D^2+D^3, 1, 1+D+D^2]")
    grid.memory.setValue(1)
    grid.inputs.setValue(1)
    grid.outputs.setValue(2)
    assert (bench.document.code, list(grid.cells)) == (parse_code("[1+D, D]"), [(0, 0), (0, 1)])
    field = grid.cells[0, 1].text
    type_over(field, "1+")
    assert (field.text(), field.property("faulty"), bench.store.drafts) == ("1+", True, {grid})
    assert not grid.cells[0, 0].text.property("faulty")
    bench.store.undo()
    assert (field.text(), grid.fault.isVisible()) == ("1", False)
    choose(grid.field, "8")
    assert grid.modulus.isVisibleTo(grid.shape) and bench.document.listed.origin.is_field_chosen
    type_over(grid.modulus, "a^3+a^2+1")
    assert bench.document.code.field.products[2, 4] == 5  # a·a² = a² + 1
    grid.shape.deleteLater()


def test_taps_wrap_and_answer_the_mouse_and_the_keys(qtbot):
    bench = Bench(qtbot)
    taps = TapRow(bench.theme)
    taps.setParent(bench.window)
    taps.resize(7 * 15, 15)
    taps.show_values([1, 0, 0, 0, 0, 0, 0, 0, 1], shows_numbers=False, ink="green")
    assert (taps.cell(8).getRect(), taps.height()) == ((16, 16, 12, 12), 30)
    picture = taps.grab().toImage()
    colours = [picture.pixelColor(taps.cell(index).center().toPoint()).name() for index in (0, 1, 8)]
    green = bench.theme.colour("green").name()
    assert colours == [green, "#ffffff", green]
    clicks = heard(taps.clicked)
    QTest.mouseClick(taps, Qt.MouseButton.RightButton, pos=QPoint(5, 5))
    QTest.mouseClick(taps, Qt.MouseButton.LeftButton, pos=QPoint(20, 20))
    for key in (Qt.Key.Key_Right, Qt.Key.Key_Right, Qt.Key.Key_Left):
        QTest.keyClick(taps, key)
        QTest.keyClick(taps, Qt.Key.Key_Space)
    assert clicks == [8, 0, 1, 0]


def test_puncturing_shows_its_pattern_and_refuses_to_delete_too_much(qtbot):
    bench = Bench(qtbot, document("(5, 7) punctured by 110;101"))
    editor = bench.show(PuncturingEditor(bench.context))
    assert (editor.period.value(), [tuple(row.values) for row in editor.rows]) == (3, [(1, 1, 0), (1, 0, 1)])
    editor.rows[1].clicked.emit(0)
    editor.rows[0].clicked.emit(1)  # this would leave two symbols for three inputs
    assert editor.fault.isVisible() and bench.document.code == parse_code("(5, 7) punctured by 110;001")
    editor.period.setValue(1)
    assert (bench.document.code.puncture, editor.rows, editor.fault.isVisible()) == (None, [], False)


def test_the_block_editor_follows_and_sets_the_block(qtbot):
    bench = Bench(qtbot, document("(5, 7)", 1000, "subcode", result="spectrum"))
    editor = bench.show(BlockEditor(bench.context))
    assert (editor.sections.value(), editor.slider.value()) == (1000, editor.slider.maximum())
    assert (editor.termination.currentData(), editor.sharing.isVisible()) == ("subcode", False)
    editor.slider.setValue(12)
    bench.rest()
    assert editor.facts.text().startswith("24 bits, 10 information, 2 tail")
    bench.set(beside(bench.document, document("(13, 17)", 12, "subcode")))
    choose(editor.sharing, "information")
    assert editor.sharing.isVisible() and [listed.block.sections for listed in bench.document.codes] == [12, 13]


def test_a_crc_waits_for_enter_and_a_fault_leaves_it_unchanged(qtbot):
    bench = Bench(qtbot, document("(5, 7)", 20, "subcode"))
    editor = bench.show(CrcEditor(bench.store))
    editor.opener.setParent(bench.window)
    editor.opener.click()
    type_over(editor.field, "x^4+x+1")
    assert (bench.document.block.crc, bench.store.lags_behind("result")) == (None, True)
    editor.field.editingFinished.emit()
    assert (bench.document.block.crc, bench.store.lags_behind("result")) == (Crc(0x13), False)
    assert without_markup(editor.reading.text()) == "Degree 4: x⁴+x+1 No preset or mask"
    assert editor.field.text() == "x^4+x+1"
    type_over(editor.field, "?")
    editor.field.editingFinished.emit()
    assert editor.fault.text().endswith(" The CRC is unchanged.") and bench.store.lags_behind("result")
    bench.store.undo()
    assert (editor.isVisible(), editor.opener.isVisible(), editor.field.text()) == (False, True, "")
    bench.store.redo()
    assert (editor.isVisible(), editor.opener.isVisible(), editor.field.text()) == (True, False, "0x13")


@pytest.mark.parametrize(
    ("text", "count"), [("(5, 7)", 2), (TERNARY, 3), ("[1, D] over GF(4)", 4), ("[1, D] over GF(5)", 0)]
)
def test_small_fields_have_a_button_for_each_symbol(qtbot, text, count):
    bench = Bench(qtbot, document(text))
    editor = bench.show(InputEditor(bench.store))
    assert [button.text() for button in editor.symbols if button.isVisible()] == list("0123"[:count])


def test_an_input_is_typed_clicked_and_refused(qtbot):
    bench = Bench(qtbot, document(TWO_INPUTS))
    editor = bench.show(InputEditor(bench.store))
    assert not editor.codeword.isVisible()
    editor.field.insert("0xB")
    for symbol in (0, 1):
        editor.symbols[symbol].click()
    assert bench.document.selection.inputs == ((1, 0), (1, 1), (0, 1))
    editor.codeword.click()
    assert editor.codeword.isVisible() and bench.document.view.diagram == "coding"
    editor.field.insert("7")
    assert editor.fault.isVisible()
    assert (bench.store.lags_behind("diagram"), bench.store.lags_behind("result")) == (True, False)


def test_octal_is_offered_for_binary_codes_only(qtbot):
    bench = Bench(qtbot, document("(13, 17)"))
    octal = bench.show(OctalChoice(bench.context))
    choose(octal.convention, "lsb")
    assert (bench.rest().document.listed.octal, bench.document.code) == ("lsb", parse_code("(15, 17)"))
    bench.set(document(TERNARY))
    assert (octal.isVisible(), octal.values.text()) == (False, "")


def test_settings_fold_away_unless_they_are_in_use(qtbot):
    bench = Bench(qtbot)
    editor = bench.show(CodeEditor(bench.context))

    def in_sight():
        return [widget.isVisible() for widget in (editor.octal, editor.puncturing, editor.max_weight)]

    assert (in_sight(), editor.more.text()) == ([False, False, False], "More ▾")
    bench.set(bench.document.with_max_weight(9))
    assert (in_sight(), editor.max_weight.value()) == ([False, False, True], 9)
    bench.set(document("(5, 7) punctured by 11;10"))
    assert in_sight() == [False, True, False]
    editor.more.click()
    assert (in_sight(), editor.more.text()) == ([True, True, True], "Less ▴")
    for weight, stored in ((7, 7), (0, None)):
        editor.max_weight.setValue(weight)
        assert bench.document.max_weight == stored
