"""Carries out New, Open and Save, and guards against the loss of unsaved work.

The work is a Document, the record of all that the user has entered. The store (`state/store.py`) holds it, with a File
that says where it is saved. Shortly after each change, a copy of the document is *kept* on disk, from which the next
start goes on. Unsaved work that is replaced, as by opening a file, is kept too, and is listed under Open recent. This
module decides when to write those copies, and `state/recovery.py` decides where.
"""

import re
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QMessageBox, QWidget

from trellisgui.computing.work import Work
from trellisgui.document.capture import Capture
from trellisgui.document.capture_files import capture_in
from trellisgui.document.document import Document, new_document
from trellisgui.document.inheritance import chosen_octal
from trellisgui.document.opening import Opened, open_document
from trellisgui.document.saving import save_document
from trellisgui.document.view import View
from trellisgui.errors import CodeError
from trellisgui.gui.code_editor.text_entry import CodeEntry
from trellisgui.gui.dialogs.choosing import choose_capture, choose_source, choose_target
from trellisgui.gui.dialogs.messages import message_box, tell
from trellisgui.gui.state.context import Context
from trellisgui.gui.state.jobs import Setback
from trellisgui.gui.state.recovery import Recovery
from trellisgui.gui.state.store import File
from trellisgui.notation.reader import read_code
from trellisgui.notation.reading import AmbiguousError, Options
from trellisgui.views.catalogue import ignored_options
from trellisgui.views.common.example_termination import with_textbook_example
from trellisgui.views.decoding.capture_gestures import with_capture

_KEEP_AFTER = 500  # milliseconds from a change to its copy on disk


def first_document() -> Document:
    """Return the document that a new user sees, which holds Example 1 of Forney's paper."""
    reading = read_code("forney-1")
    return with_textbook_example(new_document(reading, reading.entry.text if reading.entry else ""))


def _is_first_example(document: Document) -> bool:
    """Tell whether a document equals `first_document()`, apart from which view each pane shows."""
    return document.with_view(diagram=View.diagram, result=View.result) == first_document()


class Files(QObject):
    """This handles one window's files.

    `entry` is the box in which a code is typed. If a file can be read as several codes, the box offers the choice.
    """

    capture_opened = Signal()  # the document may be the same as before, although the capture's file has changed

    def __init__(self, window: QWidget, context: Context, entry: CodeEntry, recovery: Recovery | None) -> None:
        super().__init__(window)
        self._window = window
        self._store = context.store
        self._preferences = context.preferences
        self._entry = entry
        self._request = context.jobs.latest_request()
        self.recovery = recovery
        self._writer = ThreadPoolExecutor(1, "trellisgui-recovery")  # one thread, so that copies land in order
        self._is_kept = True  # false if the last attempt to write a copy failed
        self._timer = QTimer(self, singleShot=True, interval=_KEEP_AFTER)
        self._timer.timeout.connect(self._keep_later)
        self._store.changed.connect(self._schedule_copy)
        self._store.replacing.connect(self._keep_replaced_later)

    def _keep_replaced_later(self, document: Document, file: File) -> None:
        """Queue a copy of work that is being replaced, unless it is saved or is an untouched example.

        The store signals this before it changes, so its `is_modified` still speaks of `document`.
        """
        # `file.interrupts` is set while the guided tour shows one of its examples in place of the user's work.
        is_example = (file.interrupts and not file.is_edited) or _is_first_example(document)
        if self._store.is_modified and not is_example:
            self._writer.submit(self._keep_replaced, document)

    def _keep_replaced(self, document: Document) -> None:
        """Write the copy of replaced work. This runs on the writer's thread."""
        try:
            if self.recovery:
                self.recovery.keep_replaced(document)
                self._store.replaced_work_kept.emit()
        except CodeError as error:
            self._store.doubted.emit([f"The replaced work could not be kept, and only Undo brings it back. {error}"])

    def _schedule_copy(self) -> None:
        """Start the wait for the next copy. A window that only takes a screenshot has no recovery, and keeps none."""
        if self.recovery and not self._timer.isActive():
            self._timer.start()

    def _keep_later(self) -> None:
        """Queue a copy of the user's present work."""
        document, file = self._store.own_work
        self._writer.submit(self._keep, document, file.path)

    def _keep(self, document: Document, path: Path | None) -> None:
        """Write the copy for the next start. This runs on the writer's thread."""
        try:
            if self.recovery:
                self.recovery.keep(document, path)
            self._is_kept = True
        except CodeError as error:
            if self._is_kept:  # say so once, and not at every change
                self._store.said.emit(f"Work cannot be kept for the next start. {error}")
            self._is_kept = False

    def new(self) -> None:
        """Start again from the first example."""
        if self.may_leave():
            self._store.open(first_document(), File())

    def choose_and_open(self) -> None:
        if path := choose_source(self._window, self._preferences):
            self.open(path)

    def choose_and_open_capture(self) -> None:
        if path := choose_capture(self._window, self._preferences):
            self.open(path, expects_capture=True)

    def open(self, path: Path, is_copy: bool = False, expects_capture: bool = False) -> None:
        """Read a file on a worker, and then show it.

        A capture, which is a file of received samples or symbols, joins the present work and replaces none of it. With
        `expects_capture`, a text of numbers is one even if it is short or could be a code's matrix.

        Save writes back to the file only if it is a `.trellis` document. With `is_copy` it does not even then, and the
        file is not added to the recent ones.
        """
        options = Options(octal=chosen_octal(self._store.document.listed), text_may_change_field=True)

        def read(_work: Work) -> Capture | Opened:
            return capture_in(path, expects_capture) or open_document(path, options)

        def show(content: Capture | Opened) -> None:
            if isinstance(content, Capture):
                self._store.set(with_capture(self._store.document, content))
                self._preferences.add_recent(path)
                self.capture_opened.emit()
            else:
                self._opened(path, is_copy, content)

        self._request.submit(read, show, self._not_opened)

    def _opened(self, path: Path, is_copy: bool, opened: Opened) -> None:
        """Show a file that has been read, unless the user chooses to stay with the present work."""
        if not self.may_leave():
            return
        document = opened.document
        if opened.reading:  # the file is a code's text, and that code takes the place of the current one
            from_file = document.listed  # the code's row, with its text and name
            document = self._store.document.with_reading(opened.reading, from_file.text)
            document = document.with_listed(document.listed.named_after_file(from_file.name))
            document = self._store.with_fitting_views(document)
        file = File()
        if opened.is_document and not is_copy:
            file = File(path, document)
        self._store.open(document, file)
        if not is_copy:
            self._preferences.add_recent(path)
        self._store.report(f"Opened {path.name}.", [*opened.warnings, *ignored_options(document)])

    def _not_opened(self, error: Setback) -> None:
        """Offer the possible readings of an ambiguous file, or say why the file cannot be read."""
        if isinstance(error, AmbiguousError):
            self._entry.offer(error)
        elif isinstance(error, CodeError):
            tell(self._window, str(error))

    def save(self) -> bool:
        """Save the document to its file, asking for one if it has none. Tell whether it was saved."""
        if self._store.file.path:
            return self._save_to(self._store.file.path)
        return self.save_as()

    def save_as(self) -> bool:
        """Ask for a file and save the document there. Tell whether it was saved."""
        stem = re.sub(r"[^\w-]+", "-", self._store.document.listed.name).strip("-") or "exploration"
        path = choose_target(self._window, self._preferences, "Save", f"{stem}.trellis")
        return path is not None and self._save_to(path)

    def _save_to(self, path: Path) -> bool:
        """Write the document and make `path` its file. On failure, show the reason and return False."""
        store = self._store
        try:
            save_document(store.document, path)
        except CodeError as error:
            tell(self._window, str(error))
            return False
        store.file.path = path
        store.file.saved = store.document
        self._preferences.add_recent(path)
        store.changed.emit(store.document)
        message = f"Saved {path}"
        if store.drafts:  # an editor shows a faulty entry, which is not in the document
            message += ", with the last entry that could be read"
        store.said.emit(message)
        return True

    def may_leave(self) -> bool:
        """Tell whether the present work may be closed or replaced, after asking the user if that is needed.

        The user is asked about unsaved changes to a document that has a file. For work with no file, the user is asked
        only if the last copy could not be written and the work is not the untouched first example.
        """
        store = self._store
        if not store.is_modified:
            return True
        if not store.file.path and (self._is_kept or store.document == first_document()):
            return True
        buttons = QMessageBox.StandardButton
        name = store.file.path.name if store.file.path else "this exploration"
        box = message_box(self._window, f"Save the changes to {name}?", QMessageBox.Icon.Question)
        box.setStandardButtons(buttons.Save | buttons.Discard | buttons.Cancel)
        answer = box.exec()
        return answer == buttons.Discard or (answer == buttons.Save and self.save())

    def close(self) -> bool:
        """Write the last copy and stop keeping work. Return False if the user chooses not to close after all."""
        store = self._store
        self._writer.submit(self._keep, store.document, store.file.path).result()
        if not self.may_leave():
            return False
        self._timer.stop()
        store.changed.disconnect(self._schedule_copy)
        store.replacing.disconnect(self._keep_replaced_later)
        # Changes that the user chose not to save still come back at the next start, but as work that has no file.
        self._writer.submit(self._keep, store.document, None if store.is_modified else store.file.path)
        self._writer.shutdown()
        if self.recovery:
            self.recovery.release()
        return True
