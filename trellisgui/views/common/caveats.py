"""Writes the notes that say where a view shows something other than what was entered.

A view is one way to look at a code, such as its trellis. It may show a minimal trellis in place of that of the encoder
as the user entered it, stop at the maximum weight, or ignore an outer CRC or an inverted output. `Kind.sheet`, in
`declaration.py`, adds these notes to each view that needs them, so that the view's own code cannot forget one.

The Document holds the user's list of codes. Each row, a ListedCode, has a block code: an encoder with its number of
sections, termination and CRC. A note's tone says how it is shown. A "warning" stands out, and a "plain" note does not.
An "omission" and a "remark" are their counterparts that also go into a figure's caption.
"""

from dataclasses import replace

from trellisgui.codes.block import BlockCode
from trellisgui.codes.faults import reduction_note, states_in_words
from trellisgui.codes.minimal import reduction
from trellisgui.codes.writing import write_matrix
from trellisgui.document.document import Document
from trellisgui.document.listed import ListedCode
from trellisgui.graphics.sheet import Note, Tone, remark
from trellisgui.graphics.text.rich import plain
from trellisgui.typography import with_superscripts
from trellisgui.views.common.shown_codes import compared_codes

_LONGEST_ENCODER = 80  # characters; a longer generator matrix is not written out in a note


def encoder_notes(document: Document, is_printed: bool) -> tuple[Note, ...]:
    """Say which trellis is shown, for each code whose encoder is not minimal.

    An encoder is minimal if no encoder of the same code has fewer states. `reduction` finds such an encoder, and
    `block.as_entered` says that the user wants the entered encoder's trellis all the same. With `is_printed`, the notes
    get a tone that prints them under the figure.
    """
    codes = [listed for _, listed in compared_codes(document)]
    notes = []
    for listed in codes:
        reduced = reduction(listed.code)
        if reduced.is_minimal:
            continue
        if listed.code.has_long_period:  # no minimal trellis is sought for it
            text = reduction_note(listed.code)
        elif is_printed and listed.block.as_entered:  # the caption has named the encoder, and needs only these facts
            entered = states_in_words(listed.code.entered_states)
            text = f"Its trellis has {entered}, where a minimal one has {states_in_words(reduced.trellis.states)}."
        else:
            text = _which_trellis(listed.block, is_loop_selected=document.selection.kind == "loop")
        if len(codes) > 1:
            text = f"{listed.title}: {text}"
        tone: Tone = "omission" if is_printed else "warning"
        # There is no cause to warn if the trellis is the entered one, or maps inputs to outputs just as that does.
        if listed.block.as_entered or reduced.keeps_inputs:
            tone = "remark" if is_printed else "plain"
        notes.append(Note(plain(text), tone))
    return tuple(dict.fromkeys(notes))


def _which_trellis(block: BlockCode, is_loop_selected: bool) -> str:
    """Say whether the entered encoder's trellis or a minimal one is shown, and how many states each has.

    A loop is a catastrophic encoder's cycle of weight zero. Only the entered trellis has it, so that one is shown while
    the user has the loop selected.
    """
    reduced = reduction(block.code)
    entered = states_in_words(block.code.entered_states)
    least = states_in_words(reduced.trellis.states)
    encoder = with_superscripts(write_matrix(reduced.minimal))
    if is_loop_selected:
        text = f"This is the entered encoder's trellis, with {entered}."
    elif block.as_entered:
        text = f"Counted as entered, on {entered}; a minimal trellis has {least}."
    elif reduced.keeps_inputs or len(encoder) > _LONGEST_ENCODER:
        text = f"This is for a minimal trellis with {least}, not for the entered encoder's {entered}."
    else:
        text = f"This is for the minimal encoder {encoder} with {least}, not for the entered one with {entered}."
    if reduced.is_catastrophic and not block.as_entered:
        text += " That one is catastrophic."
    return text


def repeat_notes(document: Document) -> tuple[Note, ...]:
    """Say which visible rows of the list of codes have equal block codes, and so are shown only once.

    The caller has reset the settings that the view does not read, so rows that differ only in those are equal here.
    """
    first_rows: dict[BlockCode, ListedCode] = {}
    notes = []
    for listed in document.codes:
        if not listed.is_shown:
            continue
        first = first_rows.setdefault(listed.block, listed)
        if first is listed:
            continue
        if first.title == listed.title:
            text = "Rows that are the same here are shown once."
        else:
            text = f"{first.title} and {listed.title} are the same here, and are shown once."
        notes.append(Note(plain(text), "omission"))
    return tuple(dict.fromkeys(notes))


def is_any_block_cut(document: Document) -> bool:
    """Tell whether the document's maximum weight is less than the length of a block that is shown."""
    longest = max(listed.block.length for _, listed in compared_codes(document))
    return document.max_weight is not None and document.max_weight < longest


def cut_note(document: Document) -> Note:
    """Say that a view stops at the document's maximum weight."""
    return remark(f"Weights above {document.max_weight} are left out.")


def without_crcs(document: Document) -> tuple[Document, tuple[Note, ...]]:
    """Return the document without any outer CRC, and a note that says so. If no shown code has one, nothing changes."""
    names = dict.fromkeys(name for _, listed in compared_codes(document) if (name := listed.block.crc_name))
    if not names:
        return document, ()
    inner_codes = tuple(replace(listed, block=listed.block.inner) for listed in document.codes)
    note = Note(plain(f"This is the inner code, without the CRC {' or '.join(names)}."), "omission")
    return replace(document, codes=inner_codes), (note,)


def without_presets(document: Document) -> tuple[Document, tuple[Note, ...]]:
    """Return the document with plain CRCs, and a note if that takes a preset or a mask from a code that is shown."""
    notes: tuple[Note, ...] = ()
    if any(listed.block.crc and listed.block.crc.additions for _, listed in compared_codes(document)):
        notes = (remark("The CRC's preset and mask are taken as zero here, which changes no distance."),)
    linear_codes = tuple(replace(listed, block=listed.block.linear) for listed in document.codes)
    return replace(document, codes=linear_codes), notes


def inversion_notes(document: Document) -> tuple[Note, ...]:
    """Say that a view writes out the linear code's symbols, if the encoder inverts some output before sending it."""
    if not document.code.inverted:
        return ()
    outputs = " and ".join(str(output + 1) for output in document.code.inverted)
    return (Note(plain(f"The bits of output {outputs} are shown before their inversion."), "remark"),)
