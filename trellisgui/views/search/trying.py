"""Carries out a click on a search's result: tries it in place of the current code, or adds it to the list of codes.

`ranking.py` attaches a ResultLink to each column of its table, and the window calls `follow` when a row is clicked. A
result is a `RankedCode` of `search/question.py`: an encoder, perhaps with a CRC.

A Document holds the search and the user's list of codes. It is immutable, so the functions here return a changed copy.
The current code is the row of the list that is being edited: `document.listed` is that row, and `document.block` its
terminated code of N sections. The rows normally share one N, unless a row's sharing is "own". The library is the
program's collection of named codes.
"""

from dataclasses import dataclass, replace

from trellisgui.codes.block import BlockCode
from trellisgui.codes.mother import mother
from trellisgui.document.comparing import with_copy, with_current, with_punctured, with_sharing
from trellisgui.document.document import Document
from trellisgui.notation.library import library_code
from trellisgui.search.question import BestCrcs, BestPatterns, RankedCode, Search


@dataclass(frozen=True)
class ResultLink:
    """A ResultLink tries the result in a clicked row, or adds it to the list of codes."""

    adds_to_list: bool
    best: tuple[RankedCode, ...]  # the results as the table shows them, since a running search may have moved on

    def follow(self, document: Document, value: float) -> Document:
        """Act on the row whose index is `value`. A result that the search has since dropped is ignored."""
        search = document.search
        if not search or (result := self.best[round(value)]) not in search.best:
            return document
        if not self.adds_to_list:
            return _with_result_tried(document, search, result)
        if is_listed(document, search, result):
            return document
        return _with_result_added(document, search, result)


def is_result(block: BlockCode, search: Search, result: RankedCode) -> bool:
    """Tell whether a block code is this result. Its CRC matters only in a search for CRCs."""
    return block.code == result.code and (block.linear.crc == result.crc or not isinstance(search.question, BestCrcs))


def is_listed(document: Document, search: Search, result: RankedCode) -> bool:
    """Tell whether the list holds the result. The current code does not count, since the next try replaces it."""
    others = (listed for index, listed in enumerate(document.codes) if index != document.current)
    return any(is_result(listed.block, search, result) for listed in others)


def _with_result_tried(document: Document, search: Search, result: RankedCode) -> Document:
    """Put the result in the current code's place, with the search's N and termination if the search has them."""
    # A code's mother is its encoder without puncturing. If only the pattern changes, the user's text can stay.
    if isinstance(search.question, BestPatterns) and mother(result.code) == mother(document.code):
        return with_punctured(document, result.code)
    listed = document.listed
    if result.code != listed.code:
        listed = replace(listed.with_code(result.code), name="")
    block = search.block_of(result, document.block)
    if block.crc != document.block.crc and library_code(listed.name):
        listed = replace(listed, name="")  # with another CRC it is no longer the standard's code
    # An author's edits to figures, such as a note on one branch, may not suit the new code. Those are set aside.
    return document.with_edits_for(result.code).with_listed(replace(listed, block=block))


def _with_result_added(document: Document, search: Search, result: RankedCode) -> Document:
    """Add the result at the end of the list, by trying it on a copy of the current code, which stays current."""
    longer = with_copy(document, document.current)
    if search.question.sections not in (None, document.sections):
        longer = with_sharing(longer, "own")  # so that the result's N does not change that of the other codes
    longer = _with_result_tried(longer.with_row(longer.current, name=""), search, result)
    others = tuple(listed for index, listed in enumerate(longer.codes) if index != longer.current)
    reordered = replace(longer, codes=(*others, longer.listed), current=len(others))
    return with_current(reordered, document.current)
