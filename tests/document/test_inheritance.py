"""A setting that came with a text leaves with it, and one that the user chose stays."""

from dataclasses import replace

import pytest

from trellisgui import parse_code
from trellisgui.codes.crc import Crc
from trellisgui.codes.termination import termination_named
from trellisgui.document.comparing import with_copy
from trellisgui.document.document import new_document
from trellisgui.document.format import from_json, to_json
from trellisgui.document.inheritance import options_after
from trellisgui.graphics.edits.edit import EVERY_VIEW, Edit
from trellisgui.notation.library import library
from trellisgui.notation.reader import read_code
from trellisgui.notation.reading import Options

PLAIN_TEXT = "13, 15"
STATING_TEXTS = [
    "[1+D, 1+aD] over GF(4)",
    "[1+D, 1+aD] over GF(8)\nmodulus: a^3+a^2+1",
    "133, 171\npuncture: 110;101",
    "133, 171\ninverted: 2",
    "octal (lsb): 23, 35",
    "-C RSC --enc-poly {013,015} --crc-poly 16-CCITT -K 100",
    *(entry.name for entry in library() if not entry.is_block),
    "hamming-7-4",
    "hexacode",
]


def begun(text="(5, 7)", options=None):
    return new_document(read_code(text, options), text)


def typed(document, *texts):
    for text in texts:
        document = document.with_reading(read_code(text, options_after(document.listed)), text)
    return document


def reopened(document):
    return from_json(to_json(document)).document


@pytest.mark.parametrize("between", [lambda document: document, reopened])
def test_a_text_leaves_no_trace(between):
    for text in STATING_TEXTS:
        assert typed(between(typed(begun(), text)), PLAIN_TEXT) == begun(PLAIN_TEXT), text


def test_the_users_block_comes_back_after_library_codes():
    own = begun().with_block(sections=33, termination=termination_named("truncated"), crc=Crc(0xB))
    assert typed(own, "lte-pbch", "gsm", PLAIN_TEXT).block == replace(own.block, code=parse_code(PLAIN_TEXT))


def test_what_the_user_changes_under_a_library_code_stays():
    block = typed(typed(begun(), "lte-pbch").with_block(sections=50), PLAIN_TEXT).block
    assert (block.sections, block.crc) == (50, None)


def test_changing_a_tap_keeps_the_library_codes_block():
    before, code = begun("lte-pbch"), parse_code("133, 171, 167")
    assert before.with_code(code).block == replace(before.block, code=code)


def test_a_crc_that_a_script_states_leaves_with_it():
    reading = replace(read_code("23, 35"), crc=Crc(0x107), termination="subcode", frame_size=100)
    pasted = begun().with_reading(reading, "a script")
    assert (pasted.block.crc, pasted.block.nominal_dimension()) == (Crc(0x107), 100)
    assert typed(pasted, PLAIN_TEXT) == begun(PLAIN_TEXT)


def test_a_copy_that_is_typed_over_stays_comparable():
    first, second = (listed.block for listed in typed(with_copy(begun("gsm"), 0), PLAIN_TEXT).codes)
    assert (second.termination, second.sections) == (first.termination, first.sections)


def test_a_field_from_a_flag_stays():
    assert typed(begun("[1, 1+2D]", Options(field=3)), "[1, 1+D]").code == parse_code("[1, 1+D] over GF(3)")


def test_counting_as_entered_belongs_to_one_encoder():
    assert not typed(begun("(11, 17)").with_block(as_entered=True), "(3, 5)").as_entered


def test_edits_about_a_code_leave_with_it_and_return_with_it():
    axis, curve = Edit("enumerator", "axis/x/label", text="w"), Edit("enumerator", "series/code-0", colour="wine")
    edits = (
        axis,
        replace(curve, text="Mine"),
        Edit(EVERY_VIEW, "code/state/1", text="A"),
        Edit("trellis", "code/branch/1/0", hidden=True),
        Edit("enumerator", "note/1", text="d = 5", anchor="series/code-0@5"),
    )
    edited = replace(begun(), edits=edits)
    assert typed(edited, PLAIN_TEXT).edits == (axis, curve)
    assert set(typed(edited, "(5, 3)", PLAIN_TEXT, "(5, 7)").edits) == set(edits)
    assert typed(edited, "[1+D^2, 1+D+D^2]").edits == edits
