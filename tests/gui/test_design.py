from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from trellisgui.codes.crc import Crc


def test_a_crc_is_typed_shown_as_read_refused_and_undone(user):
    editor = user.enter("(5, 7)").window.editor.block.crc
    assert not editor.isVisible()
    user.click(editor.opener).type(editor.field, "x^3+x+1")
    QTest.keyClick(editor.field, Qt.Key.Key_Return)
    assert user.rest().document.block.crc == Crc(0xB) and "Degree 3" in editor.reading.text()
    assert "(32, 13, " in user.notes() and not editor.opener.isVisible()
    user.type(editor.field, "0x1020")
    QTest.keyClick(editor.field, Qt.Key.Key_Return)
    assert "no constant term" in editor.fault.text() and user.rest().document.block.crc == Crc(0xB)
    assert user.command("Undo").document.block.crc is None and editor.opener.isVisible()


def test_a_search_is_cancelled_finished_tried_and_added(user):
    bar = user.enter("(13, 17)").view("search").window.results.search
    user.store.set(user.document.with_block(sections=70))
    user.choose(bar.form.what, "crc")
    assert "32 CRCs" in bar.outlook.text()
    bar.toggle()
    assert bar.run.text() == "Cancel"
    bar.toggle()
    user.rest().click(bar.run)
    assert user.rows()[0][:2] == ["1", "0x63"] and "Exhaustive" in user.notes() and not bar.run.isEnabled()
    assert user.click_cell("1", 1).document.block.crc == Crc(0x63)
    user.click_cell("2", len(user.rows()[0]) - 1)
    assert user.rows()[1][-1] == "added"
    assert [listed.block.crc for listed in user.document.codes] == [
        found.crc for found in user.document.search.best[:2]
    ]


def test_improving_a_code_and_a_space_that_is_too_large(user):
    bar = user.enter("(13, 11)").command("Improve this code").window.results.search
    assert "Free distance 6" in user.click_cell("1", 1).window.editor.facts.distance.text()
    user.choose(bar.form.what, "codes")
    bar.form.memory.setValue(30)
    assert user.rest() and "trying all would take" in bar.outlook.text() and bar.method.currentData() == "local"


def test_the_tour_carries_the_readers_own_code(user):
    tour = user.command("Tour of the paper").window.tour
    assert not tour.restore.isVisible()
    code = user.enter("(23, 35)").document.code
    user.click(tour.next)
    assert (user.document.code, user.document.termination.name) == (code, "subcode") and tour.remark.isVisible()
    for _ in range(8):
        user.click(tour.next)
    assert user.document.code != code and len(user.document.codes) == 2  # a step about the paper's own pair
    assert user.click(tour.next).document.code == code
    assert user.click(tour.restore).document.code != code and not tour.remark.isVisible()


def test_a_script_brings_its_mode_and_an_input_reaches_the_decoder_with_its_inversion(user):
    user.enter("fec.cc_encoder_make(1024, 7, 2, [79, -109], 0, fec.CC_TERMINATED, False)")
    assert (user.document.termination.name, user.document.sections) == ("subcode", 1030)
    user.type(user.window.editor.input.field, "10")
    assert "before their inversion" in user.view("unrolled").notes(user.window.diagrams)
    assert [row[2] for row in user.view("coding").window.diagrams.sheet.table.rows[:2]] == ["10", "11"]


def test_added_patterns_carry_the_mothers_information(user):
    bar = user.enter("ccsds").view("search").window.results.search
    user.store.set(user.document.with_block(sections=60))
    user.choose(bar.form.what, "puncturing").click(bar.run).click_cell("1", len(user.rows()[0]) - 1)
    assert [listed.block.dimension() for listed in user.document.codes] == [54, 54] and not user.document.code.puncture
    user.store.set(user.document.with_block(sections=300))
    assert [listed.block.sections for listed in user.document.codes] == [300, 100]
