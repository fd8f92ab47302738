"""The editors after an entry that is refused or changes nothing, and at the limits of what they show."""

from unittest.mock import Mock

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from tests.gui.bench import Bench, choose, heard
from tests.views.documents import beside, document
from trellisgui.codes.crc import Crc
from trellisgui.document.comparing import with_all_terminations, with_sharing
from trellisgui.errors import CodeError
from trellisgui.gui.code_editor import matrix_grid, summary
from trellisgui.gui.code_editor.block import BlockEditor
from trellisgui.gui.code_editor.encoder_input import InputEditor
from trellisgui.gui.code_editor.inversions import report_lost_inversions
from trellisgui.gui.code_editor.octal import OctalChoice
from trellisgui.gui.code_editor.panel import CodeEditor
from trellisgui.gui.code_editor.puncturing import PuncturingEditor
from trellisgui.gui.code_editor.taps import TapRow
from trellisgui.views.common.gestures import with_input_typed


def test_the_blocks_lists_show_the_document(qtbot):
    bench = Bench(qtbot, with_all_terminations(document("(5, 7)")))
    editor = bench.show(BlockEditor(bench.context))
    choose(editor.termination, "all")  # which are listed already
    assert editor.termination.currentData() == "tail-biting"
    bench.set(with_sharing(beside(document("(5, 7)"), document("(13, 17)")), "own"))
    assert editor.sharing.currentData() == "own"


def test_an_input_that_changed_elsewhere_is_shown_and_the_duals_is_not_decoded(qtbot):
    bench = Bench(qtbot, with_input_typed(document("(5, 7)"), "101"))
    editor = bench.show(InputEditor(bench.store))
    bench.set(with_input_typed(document("(5, 7)", path_side="dual"), "11"))
    assert (editor.field.text(), editor.codeword.isVisible()) == ("11", False)


def test_a_refused_period_is_taken_back(qtbot):
    bench = Bench(qtbot, document("(5, 7) punctured by 11;10"))
    editor = bench.show(PuncturingEditor(bench.context))
    editor.period.setValue(editor.period.maximum())
    assert (editor.period.value(), editor.fault.isVisible()) == (2, True)


def test_a_refused_octal_convention_is_taken_back(qtbot, monkeypatch):
    bench = Bench(qtbot, document("(13, 17)"))
    octal = bench.show(OctalChoice(bench.context))
    monkeypatch.setattr(type(bench.document.listed), "with_octal", Mock(side_effect=CodeError("No.")))
    choose(octal.convention, "lsb")
    assert bench.rest().said == ["The text cannot be read in that convention. No."]
    assert octal.convention.currentData() == "matlab"


def test_a_crc_fixes_the_encoder_and_a_failed_summary_leaves_no_old_facts(qtbot, monkeypatch):
    monkeypatch.setattr(summary, "free_distance_if_quick", lambda *_: 5)
    bench = Bench(qtbot, document("(5, 7)", 20, "subcode").with_block(crc=Crc(0xB)))
    facts = bench.show(summary.CodeSummary(bench.context))
    assert facts.shape.text() and not facts.as_entered.isEnabled()
    monkeypatch.setattr(summary, "summary_of", Mock(side_effect=CodeError("No.")))
    bench.set(document("(13, 17)"))
    assert (facts.shape.text(), facts.details.text(), facts.as_entered.isEnabled()) == ("", "", True)


def test_inversions_that_stay_are_not_reported_as_lost(qtbot):
    bench = Bench(qtbot, document("5, -7"))
    report_lost_inversions(bench.store, bench.document.code)
    assert bench.doubts == []


def test_the_cursor_stays_within_a_row_of_taps_that_shrinks(qtbot):
    bench = Bench(qtbot)
    taps = bench.show(TapRow(bench.theme))
    clicks = heard(taps.clicked)
    taps.show_values([1, 0, 0, 1], shows_numbers=False, ink="green")
    QTest.keyClick(taps, Qt.Key.Key_Left)  # round to the last
    taps.show_values([1, 1], shows_numbers=False, ink="green")
    QTest.keyClick(taps, Qt.Key.Key_Space)
    assert clicks == [1]


def test_the_grid_takes_its_rows_colour_and_is_dimmed_only_by_a_fault_elsewhere(qtbot, monkeypatch):
    monkeypatch.setattr(summary, "free_distance_if_quick", lambda *_: 3)
    monkeypatch.setattr(matrix_grid, "MAX_CELLS", 2)
    bench = Bench(qtbot, document("[1+D, 2] over GF(3)"))
    editor = bench.show(CodeEditor(bench.context))
    taps = editor.grid.cells[0, 1].taps
    first_ink = taps._ink
    bench.set(bench.document.with_row(0, style=1))
    assert taps._shows_numbers and taps._ink != first_ink

    def dimmed_after_fault_in(part):
        bench.store.set_draft(part, True)
        return [veil.is_due or veil.isVisible() for veil in (editor._grid_veil, editor._veils[0])]

    assert [dimmed_after_fault_in(part) for part in (editor.entry, editor.grid)] == [[True, True], [False, True]]
    bench.store.set_draft(editor.entry, False)
    assert dimmed_after_fault_in(editor.grid) == [False, True]
