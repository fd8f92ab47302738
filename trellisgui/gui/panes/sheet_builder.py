"""This module has a pane's Sheet built on worker threads, and keeps it up to date as the document changes.

A pane is one half of the window. It shows a view, which is one way to look at a code, such as its trellis, and which a
Kind declares. From the document, the record of all that the user has entered, a view builds a Sheet: a figure, a table,
formulas and notes. `Kind.relevant` gives the part of the document that the sheet depends on, and `Kind.counted` the
smaller part that its numbers depend on.

Each build has a patience, which is the number of seconds that it may be expected to take. A build that would need more
either returns a first part, whose `pending` says how long the rest would take, or raises LongWorkError. There are up to
three attempts, of which the first two are the *short builds*.

1. The first has so little patience that something appears at once.

2. The second follows by itself, with a patience of a few seconds.

3. If that is not enough, a button offers the long job, which has no time limit. That job is identified by the view and
   its `counted`, so it goes on while the user changes a label or looks at another view.
"""

import time
from collections.abc import Hashable
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QObject, QTimer, Signal

from trellisgui.computing.work import CancelledError, LongWorkError, Work, duration
from trellisgui.document.document import Document
from trellisgui.graphics.page import Page
from trellisgui.graphics.shapes.drawing import Drawing
from trellisgui.graphics.shapes.geometry import ShapeIndex
from trellisgui.graphics.sheet import Note, Sheet, Tone
from trellisgui.graphics.text.rich import plain
from trellisgui.gui.state.context import Context
from trellisgui.gui.state.jobs import Job, Setback
from trellisgui.views.common.declaration import Kind

FIRST_ANSWER_SECONDS = 0.4  # seconds that a first answer may be expected to take
AUTOMATIC_SECONDS = 6.0  # the rest follows by itself if it takes no longer than this

_GRACE_PERIOD = 120  # milliseconds that a build may go on once it is out of date
_FEW_STATES = 16  # a diagram is "large", and slow to lay out, if the encoder as entered has more states
_HEAD_START = 0.15  # seconds that a large diagram waits, so that the other pane's results get the processor first


class Picture(NamedTuple):
    """A Picture is a drawing with the index that finds the shape under the pointer."""

    drawing: Drawing
    finder: ShapeIndex


class IndexedSheet(NamedTuple):
    """This is a Sheet that is ready for the screen, because each of its drawings has been made into a Picture."""

    sheet: Sheet
    picture: Picture | None = None
    aside: Picture | None = None  # a second drawing, which stands beside the figure

    @property
    def has_content(self) -> bool:
        return bool(self.sheet.figure or self.sheet.table or self.sheet.formulas)


class _Request(NamedTuple):
    """A request holds everything that a sheet depends on, so equal requests give equal sheets."""

    kind: Kind
    document: Document  # only what the view reads
    page: Page  # the room that a drawing may take


def _subject(request: _Request) -> Hashable:
    """Return the view and any capture that it reads. While these stay, the last sheet stands in for the next."""
    capture = request.document.capture
    return request.kind, (capture.path, capture.text) if capture else None


def indexed(sheet: Sheet) -> IndexedSheet:
    """Index a sheet's drawings. That is slow for a large drawing, so it is done on the worker where possible."""
    return IndexedSheet(sheet, _picture_of(sheet.figure), _picture_of(sheet.aside))


def _picture_of(figure: object) -> Picture | None:
    if isinstance(figure, Drawing):
        return Picture(figure, ShapeIndex(figure))
    return None


def _build(request: _Request, work: Work) -> IndexedSheet:
    return indexed(request.kind.sheet(request.document, request.page, work))


def _message(text: str, tone: Tone = "plain", pending: float | None = None) -> IndexedSheet:
    """Return a sheet that holds only one sentence."""
    return IndexedSheet(Sheet(notes=(Note(plain(text), tone),), pending=pending))


class SheetBuilder(QObject):
    """A SheetBuilder builds one pane's sheets. It emits `changed` when `shown`, `is_current` or `offer` changes.

    A *request* is a view together with its inputs, and only the latest one is wanted. An attempt that gives no sheet
    ends in a Setback: it was cancelled, it exceeded its patience, or it was refused with a CodeError.
    """

    changed = Signal()

    def __init__(self, parent: QObject, context: Context) -> None:
        super().__init__(parent)
        self._jobs = context.jobs
        self._short_builds = context.jobs.latest_request()
        self._request: _Request | None = None
        self._long_jobs: dict[tuple[Kind, Hashable], Job] = {}  # keyed by the view and what it counts
        self.shown = IndexedSheet(Sheet())  # it belongs to the present view, but may be out of date
        self.is_current = False  # whether `shown` answers the latest request
        self._building: _Request | None = None  # the request of the last short build, if that was a first attempt
        self._grace_timer = QTimer(self, singleShot=True, interval=_GRACE_PERIOD)
        self._grace_timer.timeout.connect(self.retry)
        self.offer: str | None = None  # the wording of the button that starts long work

    @property
    def is_counting(self) -> bool:
        """Tell whether the long job that the present view waits for is under way."""
        return bool(self._long_jobs) and self._request is not None and self._job_key(self._request) in self._long_jobs

    @property
    def page(self) -> Page:
        return self._request.page if self._request else Page()

    @property
    def is_waiting(self) -> bool:
        """Tell whether the latest request is waiting for an outdated build to finish."""
        return self._grace_timer.isActive()

    def want(self, kind: Kind, document: Document, room: tuple[float, float]) -> None:
        """Ask for a view of a document. `room` is the width and height in points that a drawing may take.

        The room matters only to a view whose `figure` is "drawing". A request equal to the last one starts no build.
        """
        self._drop_outdated_jobs(document)
        page = Page(room=room) if kind.figure == "drawing" else Page()
        request = _Request(kind, kind.relevant(document), page)
        if request == self._request:
            return
        previous = self._request
        self._request = request
        is_other_subject = previous is None or _subject(previous) != _subject(request)
        if is_other_subject or not self.shown.has_content:
            self.shown = IndexedSheet(Sheet())
        self.is_current = False
        self.offer = None
        self.changed.emit()
        self._schedule(kind, document, is_new_code=previous is None or previous.document.code != document.code)

    def _drop_outdated_jobs(self, document: Document) -> None:
        """End the long jobs that count something which the document no longer asks for."""
        for kind, counted in list(self._long_jobs):
            if kind.counted(document) != counted:
                self._jobs.drop(self._long_jobs.pop((kind, counted)))

    def _schedule(self, kind: Kind, document: Document, is_new_code: bool) -> None:
        """Start the first attempt, either now or after a short wait that makes the window feel quicker.

        A large diagram of a new code waits for _HEAD_START. Otherwise, if an outdated first attempt at the same view is
        still running, that attempt gets _GRACE_PERIOD to finish before the new one replaces it.
        """
        if kind.pane == "diagram" and is_new_code and document.code.entered_states > _FEW_STATES:
            self._building = None
            failed = partial(self._explain_setback, FIRST_ANSWER_SECONDS)
            self._short_builds.submit(lambda _: time.sleep(_HEAD_START), lambda _: self.retry(), failed)
        elif self._building and self._building.kind is kind and self._short_builds.is_busy:
            # Under a dragged slider, dropping each build for the next would show nothing until the drag ends.
            if not self._grace_timer.isActive():
                self._grace_timer.start()
        else:
            self.retry()

    def retry(self) -> None:
        """Start the first attempt at the latest request, even if that has been built before."""
        self._attempt(FIRST_ANSWER_SECONDS)

    def compute_all(self) -> None:
        """Start the long job for the latest request, unless it is running already."""
        request = self._request
        if request is None or self.is_counting:
            return
        self._short_builds.drop()
        key = self._job_key(request)
        job = Job(
            partial(_build, request),
            partial(self._long_done, request),
            partial(self._long_failed, request),
            key=key,
            advanced=partial(self._long_advanced, request),
            expected=self.shown.sheet.pending or 0,
        )
        self._long_jobs[key] = self._jobs.start(job)
        self.offer = None
        if not self.shown.has_content:
            self.shown = _message("Computing…")
        self.changed.emit()

    @staticmethod
    def _job_key(request: _Request) -> tuple[Kind, Hashable]:
        return request.kind, request.kind.counted(request.document)

    def _attempt(self, patience: float) -> None:
        """Build the latest request with this patience, in place of any short build that is under way."""
        self._grace_timer.stop()
        if request := self._request:
            self._building = request if patience <= FIRST_ANSWER_SECONDS else None
            built = partial(self._build_done, request, patience)
            failed = partial(self._build_failed, request, patience)
            self._short_builds.submit(partial(_build, request), built, failed, patience)

    def _build_failed(self, request: _Request, patience: float, error: Setback) -> None:
        """Deal with a short build that gave no sheet.

        If its request is outdated and the user did not cancel it, try the latest request instead.
        """
        if request == self._request or isinstance(error, CancelledError):
            self._grace_timer.stop()
            self._explain_setback(patience, error)
        else:
            self.retry()

    def _show(self, shown: IndexedSheet, offer: str | None = None) -> None:
        """Publish the answer to the latest request, with the wording of a button that would compute more."""
        self.shown = shown
        self.is_current = True
        self.offer = None if self.is_counting else offer
        self.changed.emit()

    def _build_done(self, request: _Request, patience: float, shown: IndexedSheet) -> None:
        """Show a sheet that has been built. If it is only a first part, go on to the rest or offer that."""
        seconds_left = shown.sheet.pending
        self._grace_timer.stop()
        if request != self._request:  # the sheet is outdated, but still newer than the one on the screen
            self.retry()
            self.shown = shown
            self.changed.emit()
        elif not seconds_left:
            self._show(shown)
        elif patience < AUTOMATIC_SECONDS and not self.is_counting:
            self._show(shown)
            self._attempt(AUTOMATIC_SECONDS)
        else:
            self._show(shown, f"Compute the rest, about {duration(seconds_left)}")

    def _explain_setback(self, patience: float, error: Setback) -> None:
        """Deal with an attempt that was cancelled, was refused, or would have taken longer than its patience.

        A first attempt that ran out of patience leads to the second. After the second, the long job is offered, unless
        it is running already.
        """
        has_part = self.is_current and self.shown.has_content
        if isinstance(error, CancelledError):
            self._show(self.shown if has_part else _message("Cancelled."), "Compute")
        elif not isinstance(error, LongWorkError):
            self._show(_message(str(error), "warning"))
        elif self.is_counting:
            self._show(self.shown if has_part else _message("Computing…"))
        elif patience < AUTOMATIC_SECONDS:
            self._attempt(AUTOMATIC_SECONDS)
        elif has_part:
            self._show(self.shown, f"Compute the rest, about {duration(error.seconds)}")
        else:
            advice = "This would take long. A smaller N or a maximum weight makes it quicker."
            self._show(_message(advice, pending=error.seconds), f"Compute it, about {duration(error.seconds)}")

    def _long_advanced(self, request: _Request, part: Sheet) -> None:
        """Show what a long job has counted so far, if it answers the latest request."""
        if request == self._request:
            self._show(indexed(part))

    def _long_done(self, request: _Request, shown: IndexedSheet) -> None:
        """Show the result of a long job, if it answers the latest request.

        Otherwise the job has still left its counts in the cache. So the latest request is built again if it was waiting
        for this job, or if it is offering long work that those counts may now make short.
        """
        was_awaited = self.is_counting
        del self._long_jobs[self._job_key(request)]
        if request == self._request:
            self._short_builds.drop()
            self._show(shown)
        elif was_awaited or self.offer:  # the counts are in the cache now
            self.retry()

    def _long_failed(self, request: _Request, error: Setback) -> None:
        """Report why a long job ended without a result, if the present view was waiting for it."""
        was_awaited = self.is_counting
        del self._long_jobs[self._job_key(request)]
        if was_awaited and not self.is_counting:
            self._explain_setback(AUTOMATIC_SECONDS, error)
