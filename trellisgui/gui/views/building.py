"""Keeps a pane's Sheet up to date: a quick part first, then the rest by itself if that is soon done, or on request."""

import time
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from trellisgui.computing.work import CancelledError, LongWorkError, Work, duration
from trellisgui.document.document import Document
from trellisgui.figures.drawing import Drawing
from trellisgui.figures.geometry import Finder
from trellisgui.figures.kind import Kind
from trellisgui.figures.sheet import Note, Page, Sheet
from trellisgui.figures.text import plain
from trellisgui.gui.context import Context
from trellisgui.gui.jobs import Job, Setback

QUICK = 0.4  # seconds that a first answer may be expected to take
UNASKED = 6.0  # the rest follows by itself if it takes no longer; otherwise a button offers it

_FEW_STATES = 16
_HEAD_START = 0.08  # seconds that the numbers get before a large diagram competes for the interpreter


class Picture(NamedTuple):
    """A drawing with its index; both are made off the main thread."""

    drawing: Drawing
    finder: Finder


class Shown(NamedTuple):
    sheet: Sheet
    picture: Picture | None = None
    aside: Picture | None = None

    @property
    def has_content(self) -> bool:
        return bool(self.sheet.figure or self.sheet.table or self.sheet.formulas)


class _Request(NamedTuple):
    kind: Kind
    document: Document  # only what the view reads


def indexed(sheet: Sheet) -> Shown:
    """Slow for a large drawing, so it belongs on the worker."""
    figure, aside = (Picture(d, Finder(d)) if isinstance(d, Drawing) else None for d in (sheet.figure, sheet.aside))
    return Shown(sheet, figure, aside)


def _build(request: _Request, work: Work) -> Shown:
    return indexed(request.kind.sheet(request.document, Page(), work))


def _message(text: str, is_warning: bool = False, pending: float | None = None) -> Shown:
    return Shown(Sheet(notes=(Note(plain(text), "warning" if is_warning else "plain"),), pending=pending))


class Builder(QObject):
    changed = Signal()

    def __init__(self, parent: QObject, context: Context) -> None:
        super().__init__(parent)
        self._jobs, self._asker = context.jobs, context.jobs.asker()
        self._request: _Request | None = None
        self._long: dict[_Request, Job] = {}  # by what each counts
        self.shown = Shown(Sheet())  # the view's own, though perhaps out of date
        self.is_current = False
        self.offer: str | None = None  # the wording of the button that starts long work

    @property
    def is_counting(self) -> bool:
        """Whether the long work that this view waits for is under way."""
        return self._request is not None and self._counted(self._request) in self._long

    def want(self, kind: Kind, document: Document) -> None:
        """Long work goes on, under whichever tab, until the document changes what it counts."""
        for counted in [each for each in self._long if each.kind.counted(document) != each.document]:
            self._jobs.drop(self._long.pop(counted))
        request = _Request(kind, kind.relevant(document))
        if request == self._request:
            return
        if self._request is None or self._request.kind is not kind or not self.shown.has_content:
            self.shown = Shown(Sheet())
        self._request, self.is_current, self.offer = request, False, None
        self.changed.emit()
        if kind.pane == "diagram" and document.code.entered_states > _FEW_STATES:
            self._asker.submit(
                lambda _: time.sleep(_HEAD_START), lambda _: self._try(QUICK), partial(self._fail, QUICK)
            )
        else:
            self._try(QUICK)

    def retry(self) -> None:
        """Build the view again, though the document is the same."""
        self._try(QUICK)

    def compute_all(self) -> None:
        if (request := self._request) is None or self.is_counting:
            return
        self._asker.drop()
        counted = self._counted(request)
        job = Job(
            partial(_build, request),
            partial(self._long_done, request),
            partial(self._long_failed, request),
            key=counted,
            advanced=partial(self._long_advanced, request),
            expected=self.shown.sheet.pending or 0,
        )
        self._long[counted], self.offer = self._jobs.start(job), None
        if not self.shown.has_content:
            self.shown = _message("Computing…")
        self.changed.emit()

    @staticmethod
    def _counted(request: _Request) -> _Request:
        return _Request(request.kind, request.kind.counted(request.document))

    def _try(self, patience: float) -> None:
        if self._request:
            build = partial(_build, self._request)
            self._asker.submit(build, partial(self._built, patience), partial(self._fail, patience), patience)

    def _show(self, shown: Shown, offer: str | None = None) -> None:
        self.shown, self.is_current, self.offer = shown, True, None if self.is_counting else offer
        self.changed.emit()

    def _built(self, patience: float, shown: Shown) -> None:
        seconds = shown.sheet.pending
        if seconds and patience < UNASKED and not self.is_counting:
            self._show(shown)
            self._try(UNASKED)
        else:
            self._show(shown, f"Compute the rest, about {duration(seconds)}" if seconds else None)

    def _fail(self, patience: float, error: Setback) -> None:
        has_part = self.is_current and self.shown.has_content
        if isinstance(error, CancelledError):
            self._show(self.shown if has_part else _message("Cancelled."), "Compute")
        elif not isinstance(error, LongWorkError):
            self._show(_message(str(error), is_warning=True))
        elif self.is_counting:
            self._show(self.shown if has_part else _message("Computing…"))
        elif patience < UNASKED:
            self._try(UNASKED)
        elif has_part:
            self._show(self.shown, f"Compute the rest, about {duration(error.seconds)}")
        else:
            advice = "This would take long. A smaller N or a maximum weight makes it quicker."
            self._show(_message(advice, pending=error.seconds), f"Compute it, about {duration(error.seconds)}")

    def _long_advanced(self, request: _Request, part: Sheet) -> None:
        if request == self._request:
            self._show(indexed(part))

    def _long_done(self, request: _Request, shown: Shown) -> None:
        was_awaited = self.is_counting
        del self._long[self._counted(request)]
        if request == self._request:
            self._asker.drop()
            self._show(shown)
        elif was_awaited or self.offer:  # the counts are in the cache now
            self.retry()

    def _long_failed(self, request: _Request, error: Setback) -> None:
        was_awaited = self.is_counting
        del self._long[self._counted(request)]
        if was_awaited and not self.is_counting:
            self._fail(UNASKED, error)
