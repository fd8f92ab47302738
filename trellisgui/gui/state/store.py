"""Holds the one document that all widgets show, with its history for Undo.

A Document is an immutable record of everything that the user has entered. A widget changes it by handing the Store a
new one, and the Store's signal `changed` then tells every widget to show that.

An editor may show text that is not in the document. A *draft* is an entry for the code that cannot be read or is no
valid code. While there is one, Undo drops it and does not go back a step. An *unapplied* entry, such as a half-typed
CRC, does not stop Undo from going back. The window has two panes, named "diagram" and "result". A draft dims both, and
an unapplied entry dims those that its editor names.

A *doubt* is a warning that stays in sight beside the code, whereas a message fades. The *tour* is a guided walk through
Forney's paper, each step of which opens an example in place of the user's document.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from trellisgui.document.document import Document
from trellisgui.document.undo import UndoHistory
from trellisgui.document.view import Selection, View
from trellisgui.errors import CodeError
from trellisgui.gui.state.fitting_views import ViewFitter


@dataclass
class File:
    """A File records where a document came from, and so where Save will write it.

    All the states that descend from one opening share one File. So after undoing past an Open, Save no longer writes to
    the file that was opened.
    """

    path: Path | None = None  # None for work that has no file
    saved: Document | None = None  # what that file holds
    interrupts: "tuple[Document, File] | None" = None  # for a step of the tour: the user's own work, and its file
    tour_step: int = 0  # the number of that step
    is_edited: bool = False  # whether `Store.set` has changed the document since it was opened, even if undone since


class _State(NamedTuple):
    """A _State is one step of the history."""

    document: Document
    file: File


def _without_viewing_state(document: Document) -> Document:
    """Return the document without the parts that only say what the user is looking at.

    These are the choice of the current code, the views with their options, the selected state or path, and the step up
    to which a path or a decoding is shown. A path that the user has kept or named is work, and stays.
    """
    selection = Selection(kept=document.selection.kept)
    if document.selection.name:
        selection = replace(document.selection, step=None)
    transmission = replace(document.transmission, step=None)
    return replace(document, current=0, view=View(), selection=selection, transmission=transmission)


def _sets_edits_aside(before: Document, after: Document) -> bool:
    """Tell whether a change takes the user's labels and notes off the figures, as typing another code does.

    The document then holds them in `edits_set_aside`.
    """
    return any(edit not in before.edits_set_aside for edit in after.edits_set_aside)


def _tries_first_result(before: Document, after: Document) -> bool:
    """Tell whether the current code was not among the search's results before a change, and is one after it.

    The search is the one for good codes, whose results the user can try in turn. Only the first try replaces the user's
    own code.
    """
    results = [result.code for result in before.search.best] if before.search else []
    return after.code in results and before.code not in results


class Store(QObject):
    """The Store owns the present document, and announces each change to it."""

    changed = Signal(object)  # carries the present document
    drafts_dropped = Signal()  # after Undo, Redo or Open: editors must forget half-typed entries
    said = Signal(str)  # a message for the user
    replaced_work_kept = Signal()  # unsaved work that was replaced has been written to disk
    doubted = Signal(object)  # warnings about a file or a copy, which stay beside the code
    replacing = Signal(object, object)  # the document and its file, just before other work takes their place
    lag_changed = Signal()  # an editor has begun or ceased to show something that the document does not hold

    def __init__(self, parent: QObject, document: Document, file: File) -> None:
        super().__init__(parent)
        self._fitter = ViewFitter()
        if file.saved is None:  # a saved document keeps its views
            document = self._fitter.fitted(document, was_block=False)
        self._history = UndoHistory(_State(document, file))
        self.drafts: set[QObject] = set()  # editors that hold a faulty entry
        self._unapplied: dict[QObject, tuple[str, ...]] = {}  # editors with an unapplied entry, and the panes to dim

    @property
    def document(self) -> Document:
        return self._history.present.document

    @property
    def file(self) -> File:
        return self._history.present.file

    @property
    def own_work(self) -> tuple[Document, File]:
        """Return the document that must survive a crash, and its file.

        During the tour this is the work that the tour interrupted, unless the user has saved the step to a file.
        """
        file = self.file
        if file.interrupts and not file.path:
            return file.interrupts
        return self.document, file

    @property
    def can_undo(self) -> bool:
        return bool(self._history.past or self.drafts)

    @property
    def can_redo(self) -> bool:
        return bool(self._history.future)

    @property
    def is_modified(self) -> bool:
        """Tell whether the document has no file, or differs from its file in more than the viewing state."""
        saved = self.file.saved
        return saved is None or _without_viewing_state(self.document) != _without_viewing_state(saved)

    def set(self, document: Document, run: str | None = None, replaces_work: bool = False) -> None:
        """Make `document` the present one, as a step that can be undone.

        Changes that follow each other quickly under one `run` name, such as "typing", undo as one step. `replaces_work`
        says that the new document is other work, and no edit of the old one. The signal `replacing` then lets the old
        one be kept under Open recent. That signal is also sent if the change takes labels off the figures, or is the
        first try of a search's result. A document equal to the present one changes nothing.
        """
        before = self.document
        if document == before:
            return
        document = self.with_fitting_views(document)
        loses_edits = _sets_edits_aside(before, document)
        if replaces_work or loses_edits or _tries_first_result(before, document):
            self.replacing.emit(before, self.file)
        self.file.is_edited = True
        self._history.push(_State(document, self.file), run)
        self.changed.emit(document)
        if loses_edits:
            self.said.emit("The names and notes in the old code's figures left with it. Open recent has them.")

    def with_fitting_views(self, document: Document) -> Document:
        """Turn the views of a changed document, if its current code has become a block code or ceased to be one."""
        return self._fitter.fitted(document, was_block=self.document.block.is_one_word)

    def end_run(self) -> None:
        """End the present run of changes, so that Undo will come back to the document as it is now."""
        self._history.end_run()

    def report(self, message: str, doubts: Sequence[str]) -> None:
        """Say what was done. The message fades, and so any doubts about it are also shown beside the code."""
        self.said.emit(" ".join([message, *doubts]).strip())
        self.doubted.emit(doubts)

    def edit(self, change: Callable[[Document], Document], run: str | None = None) -> None:
        """Apply a change to the present document. If it raises CodeError, show the reason and change nothing."""
        try:
            self.set(change(self.document), run)
        except CodeError as error:
            self.said.emit(str(error))

    def look(self, document: Document) -> None:
        """Make a change that is no step to undo, such as turning to another tab or advancing a running encoder."""
        if document != self.document:
            document = self.with_fitting_views(document)
            self._history.present = _State(document, self.file)
            self.changed.emit(document)

    def open(self, document: Document, file: File) -> None:
        """Put another document and its file in place of the present ones. Undo brings both back."""
        self.replacing.emit(self.document, self.file)
        self._history.push(_State(document, file))
        self._start_over()

    def undo(self) -> None:
        """Drop the drafts if there are any, and otherwise go back one step."""
        if not self.drafts:
            self._history.undo()
        self._start_over()

    def redo(self) -> None:
        self._history.redo()
        self._start_over()

    def set_draft(self, editor: QObject, is_faulty: bool) -> None:
        """Note whether an editor holds an entry that cannot be read."""
        if is_faulty != (editor in self.drafts):
            self.drafts ^= {editor}  # adds or removes it
            self.changed.emit(self.document)  # so that the menu's Undo follows `can_undo`
            self.lag_changed.emit()

    def set_unapplied(
        self, editor: QObject, is_unapplied: bool, panes: tuple[str, ...] = ("diagram", "result")
    ) -> None:
        """Note whether an editor shows an unapplied entry, and which panes are dimmed while it does."""
        if is_unapplied != (editor in self._unapplied):
            if is_unapplied:
                self._unapplied[editor] = panes
            else:
                del self._unapplied[editor]
            self.lag_changed.emit()

    def lags_behind(self, pane: str) -> bool:
        """Tell whether an editor shows something other than the document from which this pane is drawn."""
        return bool(self.drafts) or any(pane in panes for panes in self._unapplied.values())

    def _start_over(self) -> None:
        """Make every editor forget its draft and show the present document."""
        self.drafts.clear()
        self.drafts_dropped.emit()
        self.changed.emit(self.document)
        self.lag_changed.emit()
