"""A block code is one section, whatever was there before it and whatever stands beside it."""

from trellisgui import figure
from trellisgui.codes.termination import SUBCODE
from trellisgui.document import comparing
from trellisgui.document.document import new_document
from trellisgui.document.format import from_json, to_json
from trellisgui.notation.codes.crcs import read_crc
from trellisgui.notation.reader import read_code

HAMMING = "1101000\n0110100\n0011010\n0001101"


def typed(document, text):
    return document.with_reading(read_code(text), text)


def begun(text="(5, 7)"):
    return new_document(read_code(text), text)


def lengths(document):
    return [listed.block.sections for listed in document.codes]


def test_the_users_settings_give_way_and_come_back():
    own = begun().with_block(sections=40, termination=SUBCODE, crc=read_crc("0x13"))
    block = typed(typed(own, "hexacode"), HAMMING).with_dual()
    assert (block.sections, block.block.crc) == (1, None)
    assert typed(block, "(5, 7)").block == block.with_code(own.code).block == own.block


def test_it_keeps_its_length_beside_codes_that_share_theirs():
    mixed = comparing.with_library_codes(begun(), ["hamming-7-4", "gsm"], replaces_current=False)
    mixed = mixed.with_block(sections=30)
    assert (lengths(mixed), mixed.information) == ([30, 1, 30], None)
    assert lengths(typed(comparing.with_current(mixed, 1), "(13, 17)")) == [30, 30, 30]
    assert lengths(typed(mixed, HAMMING)) == [1, 1, 30]
    shared = comparing.with_sharing(mixed, "information")
    assert lengths(shared) == [30, 1, 34] and not comparing.information_notice(shared)


def test_a_saved_document_keeps_its_copies():
    assert from_json(to_json(begun(HAMMING).with_block(sections=40))).document.sections == 40


def test_a_figure_takes_one_word_and_calls_it_a_block_code():
    weights = figure("enumerator", HAMMING, side="code")
    assert [row[:2] for row in weights.table.rows] == [(0, 1), (3, 7), (4, 7), (7, 1)]
    assert "the (7, 4) cyclic code" in weights.caption and "tail-biting" not in weights.caption


def test_a_caption_lists_both_kinds_of_code_in_their_order():
    caption = figure("enumerator", ["hamming-7-4", "(5, 7)", "cyclic(3, 1+x)"]).caption
    assert caption.index("(7, 4) Hamming code") < caption.index("convolutional") < caption.index("(3, 2) block code")
