"""Changes to a document's list of codes, and to how they share their length."""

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

_SEARCHED = 100  # symbols to each side in which an amount is sought that every code can carry exactly


def with_current(document: Document, index: int) -> Document:
    if index == document.current:
        return document
    return replace(document, current=index, selection=Selection()).with_view(first_state=None)


def with_added(document: Document, added: Sequence[ListedCode]) -> Document:
    """After the current code, each in a style that is free. The first code of another rate changes what is shared:
    at one N such codes carry different amounts of information, and their error rates could not be compared."""
    if len(document.codes) + len(added) > MAX_CODES:
        room = MAX_CODES - len(document.codes)
        raise CodeError(f"The list holds up to {MAX_CODES} codes, and has room for {room} more. Remove some first.")
    free = sorted(set(range(MAX_CODES)) - {listed.style for listed in document.codes})
    rows = [replace(listed, style=style, is_shown=True) for listed, style in zip(added, free, strict=False)]
    after = document.current + 1
    longer = replace(document, codes=(*document.codes[:after], *rows, *document.codes[after:]))
    if len(document.codes) < 3 <= len(longer.codes) and dict(document.view.options).get("side", "both") == "both":
        longer = longer.with_view(side="code")  # their duals would crowd every plot
    if document.information is None and len(_inputs(document)) == 1 < len(_inputs(longer)):
        return _sharing_information(longer)
    return longer.with_lengths_shared()


def _inputs(document: Document) -> set[int]:
    return {listed.code.k for listed in document.codes if not listed.has_own_length}


def with_copy(document: Document, index: int) -> Document:
    """The copy becomes the current code, ready to be changed."""
    document = with_current(document, index)
    return with_current(with_added(document, [document.listed]), index + 1)


def without(document: Document, index: int) -> Document:
    if len(document.codes) == 1:
        raise CodeError("The list needs one code. Change this one instead.")
    codes = document.codes[:index] + document.codes[index + 1 :]
    if index == document.current:
        document = replace(document, selection=Selection())
    current = min(document.current - (index < document.current), len(codes) - 1)
    shorter = replace(document, codes=codes, current=current)
    return shorter.alone() if len(codes) == 1 else shorter


def with_all_terminations(document: Document) -> Document:
    own = document.listed
    present = {each.block.termination for each in document.codes if each.code == own.code}
    missing = [termination for termination in TERMINATIONS.values() if termination not in present]
    if not missing:
        raise CodeError("The list has this code with all five terminations already.")
    blocks = [replace(own.block, termination=t, crc=own.block.crc if t.is_closed else None) for t in missing]
    return with_added(document, [replace(own, block=block) for block in blocks])


def with_library_codes(document: Document, names: Sequence[str], replaces_current: bool) -> Document:
    if replaces_current:
        document, names = document.with_reading(read_code(names[0]), names[0]), names[1:]
    return with_added(document, [new_document(read_code(name), name).listed for name in names])


def sharing_of(document: Document) -> Sharing:
    if document.listed.has_own_length:
        return "own"
    return "sections" if document.information is None else "information"


def with_sharing(document: Document, sharing: Sharing) -> Document:
    """`own` concerns the current code alone. The others apply to every code that has no length of its own."""
    if sharing == "own":
        return document.with_row(document.current, has_own_length=True)
    document = document.with_row(document.current, has_own_length=False)
    if sharing == "information":
        return _sharing_information(document)
    return replace(document, information=None).with_lengths_shared()


def _sharing_information(document: Document) -> Document:
    """The amount nearest to the current code's that every code carries exactly, if there is one."""
    blocks = [listed.block for listed in document.codes if not listed.has_own_length]
    wanted = document.block.nominal_dimension()

    def is_exact(amount: int) -> bool:
        return all(replace(b, sections=b.sections_for(amount)).nominal_dimension() == amount for b in blocks)

    reach = min(_SEARCHED, wanted // 3 + 2)
    near = [wanted + sign * step for step in range(reach) for sign in (1, -1) if wanted + sign * step > 0]
    return replace(document, information=next(filter(is_exact, near), wanted)).with_lengths_shared()


def with_punctured(document: Document, code: Code) -> Document:
    """The current encoder under another pattern. A section is a period, so N changes to keep the block's steps."""
    old = document.block
    is_shared = len(document.codes) > 1 and not document.listed.has_own_length
    if code.period != old.code.period and is_shared and document.information is None:
        document = replace(document, information=old.nominal_dimension())
    listed = document.listed.with_puncturing(code)
    if not is_shared:
        sections = min(MAX_SECTIONS, -(-old.sections * old.code.period // code.period))
        listed = replace(listed, block=replace(listed.block, sections=sections))
    return document.with_listed(listed)
