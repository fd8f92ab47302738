"""The editors show the document's present code, and nothing that is left from an earlier or a refused one."""

import pytest
from PySide6.QtCore import QMimeData

from tests.gui.bench import Bench, choose, heard, without_markup
from tests.views.documents import beside, document
from trellisgui import parse_code
from trellisgui.codes.crc import Crc
from trellisgui.codes.edits import with_field
from trellisgui.document.comparing import with_current
from trellisgui.gui.code_editor import summary
from trellisgui.gui.code_editor.crc import CrcEditor
from trellisgui.gui.code_editor.matrix_grid import MatrixEditor
from trellisgui.gui.code_editor.octal import OctalChoice
from trellisgui.gui.code_editor.text_entry import CodeEntry
from trellisgui.notation.codes.polynomials import read_field


def test_the_grid_reads_in_the_codes_field_and_forgets_a_longer_memory(qtbot):
    bench = Bench(qtbot, document("(171, 133)"))
    grid = bench.show(MatrixEditor(bench.context, bench.window))
    grid.shape.setParent(bench.window)
    bench.set(document("[1+D, 1] over GF(3)"))
    grid.cells[0, 1].text.textEdited.emit("1+2D")
    assert bench.document.code == parse_code("[1+D, 1+2D] over GF(3)")
    assert (grid.cells[0, 1].taps.values, bench.document.listed.origin.is_field_chosen) == ((1, 2), False)


def test_octal_is_written_in_each_convention_and_a_late_choice_spares_a_newer_code(qtbot):
    bench = Bench(qtbot, document("(13, 17)"))
    octal = bench.show(OctalChoice(bench.context))
    # The taps 1011 are 13 as they stand, 15 backwards, and 54 when padded to 101 100.
    assert [line.partition(": ")[2].strip("()")[:2] for line in octal.values.text().splitlines()] == ["13", "15", "54"]
    choose(octal.convention, "lsb")
    bench.set(document("(5, 7)"))
    assert (bench.document, octal.convention.currentData()) == (document("(5, 7)"), "matlab")


def test_the_field_of_the_crc_empties_for_a_code_that_has_none(qtbot):
    bench = Bench(qtbot, document("(5, 7)", 20, "subcode").with_block(crc=Crc(0x13)))
    editor = bench.show(CrcEditor(bench.store))
    editor.opener.setParent(bench.window)
    bench.set(bench.document.with_block(crc=None))
    assert (editor.field.text(), editor.isVisible()) == ("", False)


def test_the_summary_is_about_the_current_code_alone(qtbot, monkeypatch):
    monkeypatch.setattr(summary, "free_distance_if_quick", lambda *_: 5)
    bench = Bench(qtbot, beside(document("[D+D^2, D]"), document("(5, 7)", as_entered=True)))
    facts = bench.show(summary.CodeSummary(bench.context))
    assert facts.take.isVisibleTo(facts.remarks) and facts.alarm.text() == "⚠ not minimal"
    assert not facts.loop.isVisibleTo(facts.remarks)  # a delay is not catastrophic
    bench.store.look(with_current(bench.document, 1))
    facts.distance.click()  # before the new distance is known
    assert (bench.document.selection.kind, bench.document.view.result) == ("none", "spectrum")
    bench.rest()
    facts.distance.click()
    assert (bench.document.current, bench.document.selection.weight) == (1, 5)
    assert without_markup(facts.shape.text()) == "Rate 1/2 · 4 states"
    bench.set(bench.document.with_code(with_field(bench.document.code, read_field(8, "a^3+a^2+1"))))
    assert "GF(8) has the modulus a<sup>3</sup>+a<sup>2</sup>+1" in facts.peculiarities.text()


@pytest.mark.parametrize(("is_whole", "text"), [(True, "5, 7"), (False, "5, ")])
def test_only_a_paste_over_everything_is_other_work_and_typing_on_is_not(qtbot, is_whole, text):
    bench = Bench(qtbot, document("13, 17"))
    entry = bench.show(CodeEntry(bench.context))
    replaced = heard(bench.store.replacing)
    pasted = QMimeData()
    pasted.setText(text)
    if is_whole:
        entry.box.selectAll()
    entry.box.insertFromMimeData(pasted)
    bench.rest()
    entry.box.setPlainText("23, 35")
    assert (bench.rest().document.code, len(replaced)) == (parse_code("23, 35"), is_whole)
