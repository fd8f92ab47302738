"""This module decides which settings a row of the list of codes keeps when its text is replaced by a new one.

A text can bring settings with it: the library's name "gsm" brings a termination and an N, and "over GF(4)" brings a
field. We call such a setting stated. When that text is replaced, a stated setting gives way to the user's earlier
choice. A setting that the user chose with a control or a flag stays.

`Document.with_reading` applies these rules, using the row's Origin (see `listed.py`), which remembers the row's block
just before and just after its text was entered. A block is a terminated code: an encoder with its N, termination and
CRC. A Reading is what the reader made of a text. Its `entry` is the library's entry if the text named one, and its
`frame_size` is the message length that a script for another tool gave. Options tell the reader what to assume where a
text is silent.
"""

import re
from dataclasses import replace

from trellisgui.codes.block import BlockCode
from trellisgui.codes.termination import termination_named
from trellisgui.codes.writing import write_modulus
from trellisgui.document.listed import SHORT_TEXT, STATED_OCTAL, ListedCode
from trellisgui.errors import CodeError
from trellisgui.graphics.edits.edit import EVERY_VIEW, Edit
from trellisgui.notation.codes.crcs import read_crc
from trellisgui.notation.codes.numerals import Octal
from trellisgui.notation.reader import read_code
from trellisgui.notation.reading import Options, Reading


def stated_block(reading: Reading, block: BlockCode, may_set_length: bool = True) -> BlockCode:
    """Return the block with the termination, N and CRC that a library code or a script states.

    N is left unchanged unless `may_set_length` is true. A block code is always one section, with no CRC.
    """
    if reading.code.is_block and not (reading.termination or reading.crc):
        return BlockCode(block.code, sections=1)
    if entry := reading.entry:
        crc = read_crc(entry.crc) if entry.crc else None
        sections = entry.sections if may_set_length else block.sections
        if may_set_length and reading.code.has_long_period:  # so many whole periods would be far from the entry's frame
            sections = -(-sections // reading.code.period)
        return replace(block, termination=termination_named(entry.termination), sections=sections, crc=crc)
    if reading.crc:
        block = replace(block, crc=reading.crc)
    if reading.termination:
        block = replace(block, termination=termination_named(reading.termination))
        if reading.frame_size and may_set_length:
            block = replace(block, sections=block.sections_for(reading.frame_size))
    return block


def chosen_block(listed: ListedCode) -> BlockCode:
    """Return the row's block as the user chose it, without the settings that its text stated.

    Each stated setting that still has its stated value is replaced by its value before that text, or by the default if
    that is not known. A setting that the user has changed since is kept.
    """
    block = listed.block
    earlier = listed.origin.earlier_block or BlockCode(listed.code)
    if block.is_one_word:  # the window has no controls with which the user could have changed these
        return replace(block, sections=earlier.sections, termination=earlier.termination, crc=earlier.crc)
    reading = _reading_of(listed)
    if reading is None:
        return block
    stated = listed.origin.stated_block or stated_block(reading, block)
    if (reading.entry or reading.termination) and block.termination == stated.termination:
        block = replace(block, termination=earlier.termination)
    if (reading.entry or (reading.termination and reading.frame_size)) and block.sections == stated.sections:
        block = replace(block, sections=earlier.sections)
    if (reading.entry or reading.crc) and block.crc == stated.crc:
        block = replace(block, crc=earlier.crc)
    return block


def chosen_octal(listed: ListedCode) -> Octal:
    """Return the octal convention for the next text. One that the present text names is not passed on."""
    return listed.origin.earlier_octal if STATED_OCTAL.search(listed.text) else listed.octal


def options_after(listed: ListedCode) -> Options:
    """Return the options for reading a text that replaces this row's. It may read the old text, which can be slow.

    A field or modulus that the old text stated itself is not handed on. One that the user had to supply, with a control
    or a flag, is handed on. To tell which it was, the old text is read again with no field, and then with only the
    field's order. The first of these that gives the row's field is enough. `text_may_change_field` lets the new text
    state another field.
    """
    field = listed.code.field
    binary = Options(octal=chosen_octal(listed), text_may_change_field=True)
    if field.order == 2:
        return binary
    if not listed.origin.is_field_chosen:
        for options in (binary, replace(binary, field=field.order)):
            if (reading := _try_reading(listed.text, options)) and reading.code.field == field:
                return options
    return options_of(listed, chosen_octal(listed))


def options_of(listed: ListedCode, octal: Octal) -> Options:
    """Return the options under which a text is read in the row's own field."""
    return Options(listed.code.field.order, write_modulus(listed.code), octal, text_may_change_field=True)


def _reading_of(listed: ListedCode) -> Reading | None:
    """Return the Reading of the row's text. A saved document has only the text, which is read again if short.

    Return None if that text is empty, long or unreadable.
    """
    if listed.origin.reading or not 0 < len(listed.text) <= SHORT_TEXT:
        return listed.origin.reading
    return _try_reading(listed.text, options_of(listed, listed.octal))


def _try_reading(text: str, options: Options) -> Reading | None:
    try:
        return read_code(text, options)
    except CodeError:
        return None


def edit_for_another_code(edit: Edit, style: int) -> Edit:
    """Return what is left of the edit once another code stands in the row that has this style.

    An Edit is an author's change to one named part of a figure, and a row's style is the number of its colour and
    marker. Edits of the axes, of the legends ("legend" and "key") and of the other rows' curves stay whole. Edits of
    states and branches ("code" and "dual") are emptied. So are renamings that apply to every view (EVERY_VIEW), and the
    author's notes, unless they are on another row's curve. Any other edit keeps its look but loses its text, which may
    speak of the old code.
    """
    # Parts have names such as "axis/x/label", or "series/code-2" for the curve of the row whose style is 2. A note's
    # `anchor` is the part to which it is attached.
    subject, _, rest = (edit.anchor or edit.part).partition("/")
    is_other_curve = subject == "series" and not re.match(rf"code-{style}\b", rest)
    if is_other_curve or (subject in ("axis", "legend", "key") and not edit.is_note):
        return edit
    if edit.is_note or edit.view == EVERY_VIEW or subject in ("code", "dual"):
        return Edit(edit.view, edit.part)
    return replace(edit, text=None)
