"""Finds out why a document's pasted word fits its code badly, and applies a remedy, for the window.

The Document holds the user's codes and settings, and its transmission holds the word as it was typed.
`decoding/misfit.py` does the search. Each Suggestion in its Misfit changes the code, the termination, the CRC or the
word. A soft value is positive for a 0, and the levels are the typed values of a sure 0 and a sure 1.
"""

import re
from collections.abc import Hashable
from dataclasses import replace

from trellisgui.codes.code import Code
from trellisgui.computing.work import Work
from trellisgui.decoding.misfit import Misfit, Suggestion, find_misfit
from trellisgui.decoding.received import received_costs
from trellisgui.decoding.transmission import MAX_TEXT, Transmission, pasted_without_padding
from trellisgui.document.document import Document
from trellisgui.errors import CodeError
from trellisgui.notation.words.hexadecimal import in_hexadecimal, is_hexadecimal
from trellisgui.notation.words.levels import SIGNED, read_levels
from trellisgui.notation.words.symbols import Word, write_symbols
from trellisgui.views.common.example_termination import as_decoded, with_word_terminated
from trellisgui.views.decoding.capture_gestures import text_in_octal
from trellisgui.views.decoding.document_word import unsized_frame

_POLYNOMIAL = re.compile(r"\+ ?[DdXxZz]|[DdXxZz] ?[+^]")


def misfit_inputs(document: Document) -> Hashable:
    """Return all that `misfit_of` depends on, or None if the document has no pasted word to judge."""
    transmission = document.transmission
    if not transmission.received.strip():
        return None
    decoded = as_decoded(document)
    word = transmission.message, transmission.received, transmission.levels
    return decoded.code, decoded.termination, decoded.block.crc, word


def _pasted_word(document: Document, work: Work) -> Word:
    return pasted_without_padding(unsized_frame(as_decoded(document)), document.transmission, work)


def misfit_of(document: Document, work: Work) -> Misfit | None:
    """Judge the word as it was pasted, without the changes that clicks have made in it."""
    word = _pasted_word(document, work)
    costs = received_costs(word.values, document.code.q, word.is_soft, work).costs
    misfit = find_misfit(unsized_frame(as_decoded(document)), costs, work)
    if misfit is None:
        return None
    # Some mask fits any word, so the button that drops the CRC stands above the one that gives it a mask.
    in_order = sorted(misfit.suggestions, key=lambda suggestion: suggestion.title.startswith("Use the mask"))
    return replace(misfit, suggestions=tuple(in_order))


def _with_word_changed(transmission: Transmission, word: Word, suggestion: Suggestion, q: int) -> Transmission:
    """Rewrite the word as the suggestion reads it. If only the sign of soft values changes, swap their levels."""
    is_moved = suggestion.has_bytes_reversed or suggestion.offset or suggestion.end_offset
    if not is_moved and not suggestion.is_complemented:
        return transmission
    if not is_moved and word.is_soft:
        levels = (read_levels(transmission.levels) if transmission.levels else SIGNED).swapped
        return replace(transmission, levels="" if levels == SIGNED else str(levels))
    values = suggestion.changed_word(word.values, word.is_soft)
    if word.is_soft:  # the sign keeps a whole number from being read as a symbol
        text = " ".join("?" if value is None else f"{value:+.7g}" for value in values)
    elif is_hexadecimal(transmission.received) and None not in values and len(values) % 4 == 0:
        text = in_hexadecimal([int(value or 0) for value in values])
    else:
        text = write_symbols((None if value is None else int(value) for value in values), q)
    if len(text) > MAX_TEXT:
        raise CodeError(f"The changed word would pass the {MAX_TEXT:,} characters that the window takes.")
    return replace(transmission, received=text, levels="", changes=())


def _text_like(document: Document, code: Code) -> str | None:
    """Write a changed code in octal, unless the user wrote polynomials or it has no octal form. Then return None."""
    if code.q != 2 or code.is_block or _POLYNOMIAL.search(document.listed.text):
        return None
    return text_in_octal(code, document.listed.octal)


def with_suggestion(document: Document, suggestion: Suggestion) -> Document:
    """Apply a suggestion. Another termination holds for this word alone, and the code keeps its own."""
    word = _pasted_word(document, Work())
    transmission = _with_word_changed(document.transmission, word, suggestion, document.code.q)
    if suggestion.code != document.code:
        document = document.with_code(suggestion.code, _text_like(document, suggestion.code))
    if suggestion.crc != document.block.crc:
        document = document.with_block(crc=suggestion.crc)
    if suggestion.termination != as_decoded(document).termination and not document.code.is_block:
        document = with_word_terminated(document, suggestion.termination)
    return replace(document, transmission=replace(transmission, step=None))
