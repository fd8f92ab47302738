"""This module changes a document's list of codes, so that several codes can be compared fairly.

A Document is the immutable state of the window (see `document.py`), so the functions that change it return a new one.
The window's commands and the command line call them.

Terminated codes are comparable only at a common length, so the rows of the list share one of two things: the number N
of trellis sections, or the number of information symbols in a block, from which each code's N follows. A row may also
have a length of its own. The current code is the row that is being edited, and the selection is the state or path that
the user has clicked in it. A block's nominal dimension is its number of information symbols: k·N, less the tail and any
CRC.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

from trellisgui.codes.code import Code
from trellisgui.codes.termination import MAX_SECTIONS, TERMINATIONS
from trellisgui.document.document import Document, new_document
from trellisgui.document.listed import MAX_CODES, ListedCode
from trellisgui.document.view import Selection
from trellisgui.errors import CodeError
from trellisgui.notation.reader import read_code

Sharing = Literal["sections", "information", "own"]

_MAX_ADJUSTMENT = 100  # information symbols by which a shared amount may move so that every code carries it exactly
_CROWDED = 3  # the number of codes from which plots leave out the duals


def with_current(document: Document, index: int) -> Document:
    """Make the row at this index the current code. If it was not current already, the selection is cleared.

    The option `first_state` is then cleared too. It names the first state that is drawn of a diagram too large to show
    whole.
    """
    if index == document.current:
        return document
    return replace(document, current=index, selection=Selection()).with_view(first_state=None)


def with_added(document: Document, added: Sequence[ListedCode]) -> Document:
    """Insert rows after the current code, and give each a style (colour, marker and line) that is not in use.

    If the codes that share N all had one number k of inputs, and a new one has another, they begin to share information
    in place of N. At one N such codes would carry different amounts of information, and their error rates could not be
    compared. The amount is the current code's, so that this keeps its N. When the list grows to _CROWDED codes, plots
    that showed each code with its dual stop showing the duals.
    """
    if len(document.codes) + len(added) > MAX_CODES:
        room = MAX_CODES - len(document.codes)
        raise CodeError(f"The list holds up to {MAX_CODES} codes, and has room for {room} more. Remove some first.")
    free_styles = sorted(set(range(MAX_CODES)) - {listed.style for listed in document.codes})
    rows = [replace(listed, style=style, is_shown=True) for listed, style in zip(added, free_styles, strict=False)]
    after = document.current + 1
    longer = replace(document, codes=(*document.codes[:after], *rows, *document.codes[after:]))
    # The option "side" says whether plots show the code, its dual or both.
    shows_duals = dict(document.view.options).get("side", "both") == "both"
    if shows_duals and len(document.codes) < _CROWDED <= len(longer.codes):
        longer = longer.with_view(side="code")
    if document.information is None and len(_input_counts(document)) <= 1 < len(_input_counts(longer)):
        return _with_information_shared(longer)
    return longer.with_lengths_shared()


def _input_counts(document: Document) -> set[int]:
    """Return the values of k, the inputs in a section, among the codes that share their length."""
    return {listed.code.k for listed in document.codes if not listed.keeps_length}


def with_copy(document: Document, index: int) -> Document:
    """Insert a copy of a row after it, and make the copy the current code, ready to be changed."""
    document = with_current(document, index)
    return with_current(with_added(document, [document.listed]), index + 1)


def without(document: Document, index: int) -> Document:
    """Remove the row at this index. If it was the current code, the next row takes over, or else the last one."""
    if len(document.codes) == 1:
        raise CodeError("The list needs one code. Change this one instead.")
    codes = document.codes[:index] + document.codes[index + 1 :]
    current = document.current
    if index == current:
        document = replace(document, selection=Selection()).with_view(first_state=None)
    elif index < current:
        current -= 1
    shorter = replace(document, codes=codes, current=min(current, len(codes) - 1))
    if len(codes) == 1:  # the only remaining code must be shown, and shares nothing
        return shorter.alone()
    return shorter


def with_all_terminations(document: Document) -> Document:
    """Add the current code once for each termination with which it is not listed yet."""
    current = document.listed
    if current.block.is_one_word:
        raise CodeError("A block code is not terminated, so it has no terminations to compare.")
    present = {listed.block.termination for listed in document.codes if listed.code == current.code}
    missing = [termination for termination in TERMINATIONS.values() if termination not in present]
    if not missing:
        raise CodeError("The list has this code with all five terminations already.")
    rows = []
    for termination in missing:
        crc = current.block.crc if termination.is_closed else None  # a CRC needs paths that end where they began
        rows.append(replace(current, block=replace(current.block, termination=termination, crc=crc)))
    return with_added(document, rows)


def with_library_codes(document: Document, names: Sequence[str], replaces_current: bool) -> Document:
    """Add the built-in codes of these names. With `replaces_current`, the first takes the current code's place."""
    rows = [new_document(read_code(name), name).listed for name in names]
    if not replaces_current:
        return with_added(document, rows)
    first = read_code(names[0])
    longer = with_added(document.with_reading(first, names[0]), rows[1:])
    # If the whole list is new and its length is only the library's suggestion, nobody has chosen a size of frame.
    if len(document.codes) == 1 and first.entry and not first.entry.is_length_standard:
        return _with_information_exact(longer)
    return longer


def sharing_of(document: Document) -> Sharing:
    """Return what the current code shares with the others: N, the information, or nothing ("own")."""
    if document.listed.has_own_length:
        return "own"
    return "sections" if document.information is None else "information"


def with_sharing(document: Document, sharing: Sharing) -> Document:
    """Choose what the current code shares with the others.

    "own" concerns the current code alone. The other two choices take away the current code's own length, and then apply
    to every code that has none.
    """
    if sharing == "own":
        return document.with_row(document.current, has_own_length=True)
    document = document.with_row(document.current, has_own_length=False)
    if sharing == "information":
        return _with_information_shared(document)
    return replace(document, information=None).with_lengths_shared()


def _with_information_shared(document: Document) -> Document:
    """Make the codes share the information of the current code, or of the first that has no length of its own."""
    information = document.sharing_rows()[0].block.nominal_dimension()
    return replace(document, information=information).with_lengths_shared()


def _with_information_exact(document: Document) -> Document:
    """Move the information that the codes share to the nearest amount that all of them carry exactly.

    A code's dimension grows in steps of k, so not every amount can be carried exactly. The amount moves by at most
    about a third, and by less than _MAX_ADJUSTMENT. If no amount in that range suits all codes, it stays.
    """
    wanted = document.information
    if wanted is None:
        return document
    for distance in range(min(_MAX_ADJUSTMENT, wanted // 3 + 2)):
        for amount in (wanted + distance, max(1, wanted - distance)):
            moved = replace(document, information=amount).with_lengths_shared()
            if not _inexact_rows(moved):
                return moved
    return document


def _inexact_rows(document: Document) -> list[ListedCode]:
    """Return the rows that share an amount of information, but cannot carry exactly that much."""
    if document.information is None:
        return []
    sharing = (listed for listed in document.codes if not listed.keeps_length)
    return [listed for listed in sharing if listed.block.nominal_dimension() != document.information]


def information_notice(document: Document) -> str:
    """Return a sentence on the codes that cannot carry exactly the shared information, or "" if there are none."""
    rows = _inexact_rows(document)
    if not rows:
        return ""
    unit = "bits" if all(listed.code.q == 2 for listed in document.codes) else "symbols"
    amounts = "; ".join(f"{listed.title} carries {listed.block.nominal_dimension():,}" for listed in rows)
    return f"Not every code can carry exactly {document.information:,} information {unit}. At the nearest N, {amounts}."


def with_punctured(document: Document, code: Code) -> Document:
    """Replace the current code by `code`, which is the same encoder under another puncturing pattern.

    One section of a punctured code is a whole period of its pattern. So N changes with the period. A code that shares
    its length with no other keeps its number of encoder steps, rounded up to whole periods. Any other code keeps about
    the same number of information symbols. If the period changes while the codes share N, they share information from
    then on, and the amount is that of the first other code, which so keeps its N.
    """
    old = document.block
    is_shared = len(document.codes) > 1 and not document.listed.keeps_length
    if code.period != old.code.period and is_shared and document.information is None:
        others = document.sharing_rows()[1:] or [document.listed]
        document = replace(document, information=others[0].block.nominal_dimension())
    listed = document.listed.with_puncturing(code)
    if not is_shared:
        sections = min(MAX_SECTIONS, -(-old.sections * old.code.period // code.period))
        listed = replace(listed, block=replace(listed.block, sections=sections))
    return document.with_listed(listed)
