"""Keeps the work in progress on disk, so that the next start goes on from it, even after a crash.

The work is a Document, the record of all that the user has entered. Each running window locks a numbered *slot* of its
own, so that windows do not overwrite each other's work. A slot is the document `work-N.trellis`, with `work-N.lock`
beside it and `work-N.path`, which names the user's own file if there is one. A home folder may be shared over a
network, so a lock can belong to another host. If no slot is free, such a lock is broken, although its window may still
be running.

When unsaved work is replaced, as by opening a file, it goes into the folder `replaced`, where every window finds it.
`commands/files.py` decides when to write.
"""

import contextlib
import hashlib
import re
from pathlib import Path

from PySide6.QtCore import QLockFile, QSysInfo

from trellisgui.document.document import Document
from trellisgui.document.format import to_json
from trellisgui.document.opening import open_document
from trellisgui.document.saving import save_document, write_atomically
from trellisgui.errors import CodeError
from trellisgui.gui.state.preferences import home
from trellisgui.gui.state.store import File

SLOTS = 10  # the number of windows that can keep their work at the same time
MAX_REPLACED = 1000  # documents on disk; beyond these the oldest are deleted
MAX_OFFERED = 25  # the newest replaced documents that the menu Open recent lists


def _set_aside(slot: Path) -> Path:
    """Rename a damaged slot, and return its path, which is the old one if that fails.

    It becomes `work-N.damaged`, or `work-N.2.damaged` and so on, since an older one may hold work that can be mended.
    """
    kept = slot.with_suffix(".damaged")
    number = 1
    try:
        while kept.exists():
            number += 1
            kept = slot.with_suffix(f".{number}.damaged")
        return slot.replace(kept)
    except OSError:
        return slot


def _changed_at(path: Path) -> float:
    """Return the time of a file's last change, or 0 if there is no such file."""
    try:
        return path.stat().st_mtime
    except OSError:
        return 0


def _lock_of(slot: Path) -> QLockFile:
    """Return the lock that guards a slot, without taking it."""
    lock = QLockFile(str(slot.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # on this host a lock is stale when its process is gone, and only then
    return lock


def _is_held_elsewhere(slot: Path) -> bool:
    """Tell whether a slot was locked by another host, or by this one under an earlier name.

    It cannot be known whether the process that holds such a lock still lives. A lock file that names no host counts as
    another host's, and one that cannot be read does not.
    """
    try:
        lines = slot.with_suffix(".lock").read_text("utf-8", "replace").splitlines()
    except OSError:
        return False
    host = lines[2:3]  # QLockFile writes the process, the program, the host and the machine's id, each on a line
    machine = lines[3:4]
    return host != [QSysInfo.machineHostName()] or machine not in ([], [""], [_machine_id()])


def _machine_id() -> str:
    return bytes(QSysInfo.machineUniqueId().data()).decode(errors="replace")


class Recovery:
    """A Recovery is one window's hold on a slot. Its `slot` is None if it could get none."""

    def __init__(self, resume: bool) -> None:
        """Take a slot: with `resume` the free one that was used last, and otherwise the one unused longest.

        If a slot that another host holds is newer than every free one, `resume` reads the work from there, and this
        window takes the free slot that has been unused longest. See `_take_oldest` for the case that none is free.
        """
        folder = home() / "recovery"
        self._replaced = folder / "replaced"
        with contextlib.suppress(OSError):
            self._replaced.mkdir(parents=True, exist_ok=True)
        self._slots = [folder / f"work-{number}.trellis" for number in range(SLOTS)]
        self._lock: QLockFile | None = None
        self.slot: Path | None = None
        self._source: Path | None = None  # the slot whose work is resumed
        oldest_first = sorted(self._slots, key=_changed_at)
        if resume:
            self._source = self._slot_to_resume(oldest_first)
        if self.slot is None:
            self._take_oldest(oldest_first)
        self._holds_other_work = self.slot != self._source  # the first `keep` copies such work to `replaced`

    def _slot_to_resume(self, oldest_first: list[Path]) -> Path | None:
        """Return the newest slot that is either free or holds another host's work. A free one is also taken."""
        for slot in reversed(oldest_first):
            if self._take(slot) or (_changed_at(slot) and _is_held_elsewhere(slot)):
                return slot
        return None

    def _take_oldest(self, oldest_first: list[Path]) -> None:
        """Take the free slot that has been unused longest.

        If none is free, delete the lock of the oldest slot that another host holds, and try to take that slot.
        """
        for slot in oldest_first:
            if self._take(slot):
                return
        # Locks that other hosts left behind must not use up every slot.
        for slot in oldest_first:
            if _is_held_elsewhere(slot):
                with contextlib.suppress(OSError):
                    slot.with_suffix(".lock").unlink()
                self._take(slot)
                return

    def _take(self, slot: Path) -> bool:
        """Try to lock a slot and make it this window's. Tell whether that worked."""
        if (lock := _lock_of(slot)).tryLock(0):  # without waiting
            self._lock = lock
            self.slot = slot
        return self.slot == slot

    def restored(self) -> tuple[Document, File] | None:
        """Return the work to resume and the file that it belongs to, or None if there is none.

        The File holds the path of the user's own file and the document now saved there. It is empty if there is no such
        file or it cannot be read.

        A slot that cannot be read raises CodeError. It is first set aside, even if another host holds it, and the
        message says where it is now.
        """
        if self._source is None or not _changed_at(self._source):
            return None
        try:
            document = open_document(self._source).document
        except CodeError:
            kept = _set_aside(self._source)
            raise CodeError(f"The last exploration could not be read. It was kept as {kept}.") from None
        with contextlib.suppress(OSError, CodeError, ValueError):
            if name := self._source.with_suffix(".path").read_text("utf-8"):
                return document, File(Path(name), open_document(Path(name)).document)
        return document, File()

    def earlier(self) -> list[tuple[Path, float]]:
        """Return the files of the other slots and of the latest replaced work, newest first.

        Each comes with the time of its last change. Slots that other running windows hold are included.
        """
        slots = [slot for slot in self._slots if slot != self.slot]
        dated = [(path, _changed_at(path)) for path in (*slots, *self._replaced_work()[:MAX_OFFERED])]
        existing = [(path, changed) for path, changed in dated if changed]
        return sorted(existing, key=lambda pair: pair[1], reverse=True)

    def _replaced_work(self) -> list[Path]:
        """Return the files of replaced work, newest first."""
        return sorted(self._replaced.glob("*.trellis"), key=_changed_at, reverse=True)

    def keep_replaced(self, document: Document) -> None:
        """Write a document that is about to be replaced into the folder `replaced`. Raise CodeError on failure."""
        self._set_aside(document.listed.title, to_json(document).encode())

    def _set_aside(self, title: str, data: bytes) -> None:
        """Write a document into the folder of replaced work, and delete the oldest ones beyond the limit.

        The file is named after the title and a hash of its content, so the same bytes under the same title make only
        one file.
        """
        name = re.sub(r"[^\w+,.()\[\]-]+", " ", title).strip(" .")
        write_atomically(self._replaced / f"{name} {hashlib.sha256(data).hexdigest()[:10]}.trellis", data)
        for oldest in self._replaced_work()[MAX_REPLACED:]:
            with contextlib.suppress(OSError):
                oldest.unlink()

    def keep(self, document: Document, path: Path | None) -> None:
        """Write the present document into the slot, with the `path` of its file. Raise CodeError on failure."""
        if self.slot is None:
            raise CodeError(
                f"Unsaved work will not survive this window: {home()} cannot be written, or too many windows are open."
            )
        if self._holds_other_work:
            with contextlib.suppress(OSError):  # a slot that was never used has no file
                self._set_aside("Earlier window", self.slot.read_bytes())
            self._holds_other_work = False
        path_file = self.slot.with_suffix(".path")
        name = str(path or "").encode("utf-8", "replace")
        with contextlib.suppress(OSError):
            if path_file.read_bytes() == name:  # the usual case, in which only the document has changed
                save_document(document, self.slot)
                return
        # The path is emptied first. Otherwise a crash between the writes could pair the new document with the old
        # path, and Save would then overwrite the wrong file.
        write_atomically(path_file, b"")
        save_document(document, self.slot)
        write_atomically(path_file, name)

    def release(self) -> None:
        """Unlock the slot, so that the next start can resume it."""
        if self._lock:
            self._lock.unlock()
