"""Turns the panes to views that suit the current code, when that changes between a convolutional and a block code.

A view is one way to look at a code, such as its state diagram, and KINDS declares them all. Many make no sense for a
block code, and a small one is best shown by its words. The Store passes each new document through a ViewFitter.
"""

from trellisgui.document.document import Document
from trellisgui.document.view import View
from trellisgui.views.catalogue import KINDS

_FOR_BLOCK_CODES = {"diagram": "minimal-trellis", "result": "enumerator"}  # each pane's view, in place of one unfit
_FEW_WORDS = 32  # a block code with no more words opens with their list


def _has_few_words(document: Document) -> bool:
    """Tell whether the document shows just one code, which is a block code with few words."""
    is_alone = sum(listed.is_shown for listed in document.codes) == 1
    return is_alone and document.block.is_one_word and document.code.q**document.code.k <= _FEW_WORDS


class ViewFitter:
    """A ViewFitter remembers the views that a block code displaced, and brings them back after it."""

    def __init__(self) -> None:
        self._displaced = {"diagram": View().diagram}  # by pane
        self._has_opened_words = False  # the list of words is open by this class's choice, and not by the user's

    def fitted(self, document: Document, was_block: bool) -> Document:
        """Return the document with fitting views. `was_block` says whether the current code was a block code before."""
        self._has_opened_words &= document.view.result == "words"
        if self._has_opened_words and not _has_few_words(document):
            self._has_opened_words = False
            document = document.with_view(result="enumerator")
        if document.block.is_one_word == was_block:
            return document
        if was_block:
            return self._with_views_restored(document)
        self._displaced = {}
        for pane, substitute in _FOR_BLOCK_CODES.items():
            name = getattr(document.view, pane)
            if name in KINDS and not KINDS[name].applies(document):
                self._displaced[pane] = name
                document = document.with_view(**{pane: substitute})
        if document.view.result == "enumerator" and _has_few_words(document):
            self._has_opened_words = True
            document = document.with_view(result="words")
        return document

    def _with_views_restored(self, document: Document) -> Document:
        """Bring back each displaced view, unless the user has since turned its pane to another."""
        for pane, name in self._displaced.items():
            if getattr(document.view, pane) == _FOR_BLOCK_CODES[pane]:
                document = document.with_view(**{pane: name})
        return document
