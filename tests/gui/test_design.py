from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.views.documents import document
from trellisgui import parse_code
from trellisgui.codes.crc import Crc
from trellisgui.decoding.transmission import Transmission
from trellisgui.document.comparing import with_library_codes
from trellisgui.graphics.settings import FigureSettings
from trellisgui.views.catalogue import KINDS
from trellisgui.views.common.gestures import with_input_typed

PAPERS_PAIR = [parse_code("shearer-mceliece-1"), parse_code("shearer-mceliece-2")]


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
    assert "32 CRCs" in bar.size_and_cost.text()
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
    assert user.rest() and "trying all would take" in bar.size_and_cost.text() and bar.method.currentData() == "local"


def test_the_tour_carries_the_readers_own_code(user):
    tour = user.command("Tour of the paper").window.tour
    assert not tour.restore.isVisible() and "a code of your own" in tour.text.text()
    code = user.enter("(23, 35)").document.code
    assert "16 states" in tour.text.text() and "</a> 7." in tour.text.text()
    user.click(tour.next)
    assert (user.document.code, user.document.termination.name, user.document.sections) == (code, "subcode", 8)
    assert "(16, 4, 7)" in tour.text.text() and "(16, 4, 7)" in user.notes()
    for _ in range(9):
        user.click(tour.next)
    assert [listed.code for listed in user.document.codes] == PAPERS_PAIR  # a step about the paper's own pair
    assert user.click(tour.next).document.code == code
    assert user.click(tour.restore).document.code == parse_code("(5, 7)") and not tour.restore.isVisible()


def test_undo_in_the_tour_brings_back_the_earlier_steps_text(user):
    tour = user.command("Tour of the paper").window.tour
    user.click(tour.next).click(tour.next).command("Undo")
    assert "2 of" in tour.text.text() and user.document.termination.name == "subcode"


def test_the_tour_says_when_its_text_is_no_longer_about_the_window(user):
    tour = user.enter("(13, 17)").command("Tour of the paper").window.tour
    assert user.click(tour.mine).click(tour.next).document.code == parse_code("(13, 17)")
    user.type(user.window.editor.block.sections, "9")
    assert "The text is about zero-tail (subcode) at N = 6" in tour.source.text()
    assert user.click(tour.next).command("Undo").document.sections == 9 and "N = 6" in tour.source.text()
    assert "changed" not in user.click(tour.next).window.tour.source.text()
    user.click(tour.next).click(user.window.editor.facts.distance)
    assert "another path" in tour.source.text() and "on no codeword" not in user.labels()


def test_the_decoder_warns_where_tail_biting_takes_another_length_than_n(user):
    bar = user.enter("taps: 111, 101").type(user.window.editor.input.field, "1011").window.diagrams.bars["decoding"]
    user.click(user.window.editor.input.codeword)
    assert bar.length.isVisible() and "not at N = 16" in bar.length.text()
    assert not user.type(user.window.editor.block.sections, "4").window.diagrams.bars["decoding"].length.isVisible()
    user.type(user.window.editor.block.sections, "16")
    assert bar.zero_tail.text() == "Use zero-tail, with N = 6"
    user.click(bar.zero_tail)
    assert "Codeword 111000010111." in user.notes(user.window.diagrams) and not bar.length.isVisible()
    assert user.document.sections == 6
    user.type(bar.received, "0xE170")
    assert "at distance 0" in user.notes(user.window.diagrams) and "last 4" in user.notes(user.window.diagrams)


def test_a_figure_with_panels_grows_from_the_export_dialog_and_the_menus(user):
    user.view("states").view("spectrum").window.command_actions.export(user.window.results.kind)
    dialog = user.rest().window.command_actions.export_dialog
    bar = user.window.results.bars["panels"]
    user.choose(dialog.options.controls["side"], "code").click(dialog.more_panels)
    assert [choice.currentData() for choice in bar.choices.values()] == ["spectrum", "states", "none", "none"]
    assert dialog.kind.name == "panels" and ("side", "code") in user.document.view.options
    dialog.close()
    user.view("encoder").command("Make a figure with panels")
    assert bar.isVisible() and list(bar.choices.values())[2].currentData() == "encoder"
    user.choose(list(bar.choices.values())[3], "tree").view("ring").command("Make a figure with panels")
    assert "has its 4 panels" in user.window.status.message.text()


def test_a_test_vector_in_hexadecimal_is_answered_in_hexadecimal(user):
    user.enter("taps: 111, 101").choose(user.window.editor.block.termination, "subcode")
    user.type(user.window.editor.input.field, "0xB").view("coding")
    assert user.document.selection.inputs == ((1,), (0,), (1,), (1,))
    said = user.notes(user.window.diagrams)
    assert "Decoded 0xB" in said and "Codeword 0xE17." in said  # 11 10 00 01 01 11, as in the textbooks
    user.window.diagrams.bars["decoding"].copy("codeword")
    assert user.rest() and QApplication.clipboard().text() == "0xE17"
    assert user.click(user.window.editor.input.symbols[1]).window.editor.input.field.text() == "10111"


def test_bytes_sent_lowest_bit_first_are_answered_in_that_order(user):
    user.enter("taps: 111, 101").choose(user.window.editor.block.termination, "subcode")
    user.type(user.window.editor.input.field, "lsb: 0x0D").view("coding")
    said = user.notes(user.window.diagrams)  # the codeword is 11 10 00 01 01 11 00 00 00 00
    assert "Decoded lsb: 0x0D" in said and "Codeword lsb: 0x870E and the bits 0000." in said


def test_each_reading_of_an_ambiguous_text_shows_its_polynomials(user):
    previews = [each.text().replace("\u200b", "") for each in user.enter("1011 1111").window.editor.entry.previews]
    assert previews[:2] == ["[1+D²+D³, 1+D+D²+D³]", "[1+D+D³, 1+D+D²+D³]"]


def test_a_long_name_takes_two_lines_and_stays_whole(user):
    row = user.enter("ccsds").add("(171, 133) punctured by 11010;10101").window.sidebar.rows[1]
    QTest.keyClick(user.window.editor.entry.box, Qt.Key.Key_Return)  # until then the row keeps its height
    assert " ".join(row.title_lines()) == "(171, 133) punctured to 5/6" and len(row.title_lines()) == 2


def test_the_headers_buttons_stay_in_place_under_every_view(user):
    places = {"diagram": set(), "result": set()}
    for name, kind in KINDS.items():
        header = user.view(name).window.panes[kind.pane == "result"].header
        places[kind.pane].add(tuple(each.x() for each in (header.options, header.edit, header.copy, header.export)))
    assert [len(seen) for seen in places.values()] == [1, 1]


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


@pytest.mark.parametrize(("text", "termination"), [("(5, 7)", "projection"), ("gf3", "tail-biting")])
def test_every_view_and_its_export_bear_a_crc_that_the_code_cannot_have(start, text, termination):
    made = with_library_codes(document(text, 12, termination), ["best-2/3-m2"], replaces_current=False)
    made = with_input_typed(made.with_block(crc=Crc(0xB)), "101")
    transmission = Transmission("101")
    figure = FigureSettings(caption=True)
    user = start(replace(made, transmission=transmission, figure=figure))
    assert user.document.information and "A CRC needs" in user.notes()
    for name, kind in KINDS.items():
        user.view(name).window.command_actions.export(kind)
        dialog = user.rest().window.command_actions.export_dialog
        user.click(dialog.copy_caption).click(dialog.command)
        dialog.close()
