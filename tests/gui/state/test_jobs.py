"""Background jobs, and the card that shows their progress."""

import sys
import threading
import time
from types import SimpleNamespace

import pytest

from tests.gui.bench import Bench
from trellisgui.computing.work import CancelledError, LongWorkError, Work
from trellisgui.errors import CodeError
from trellisgui.gui import status
from trellisgui.gui.state.jobs import Job, Jobs


def test_a_job_gets_its_limits_and_delivers_its_parts_in_order(qtbot):
    def compute(work):
        work.publish(2**80)
        return work.budget, work.patience, work.ahead

    bench, outcomes = Bench(qtbot), []
    bench.jobs.start(Job(compute, outcomes.append, None, advanced=outcomes.append, patience=3, expected=7))
    bench.rest()
    assert outcomes == [2**80, (1e9, 3, 7)]


@pytest.mark.parametrize(
    ("error", "message", "is_bug"),
    [
        (CodeError("No code."), "No code.", False),
        (LongWorkError(5), "5", False),
        (MemoryError(), "The machine ran out of memory. Lower the memory budget in the Edit menu.", False),
        (KeyError(1), "This failed unexpectedly. Your work is unharmed.", True),
    ],
)
def test_each_failure_is_delivered(qtbot, monkeypatch, error, message, is_bug):
    def fail(_work):
        raise error

    bench, failures, bugs = Bench(qtbot), [], []
    monkeypatch.setattr(sys, "excepthook", lambda _kind, raised, _trace: bugs.append(raised))
    bench.jobs.latest_request().submit(fail, None, failures.append)
    bench.rest()
    assert ([str(failure) for failure in failures], bugs == [error]) == ([message], is_bug)


def test_a_key_starts_one_job_and_cancel_spares_hidden_ones(qtbot):
    jobs, gate, failures = Bench(qtbot).jobs, threading.Event(), []

    def start(**fields):
        return jobs.start(Job(lambda _: gate.wait(30), lambda _: None, failures.append, **fields))

    shown, again, hidden = start(key=1), start(key=1), start(key=2, is_shown=False)
    before = (again is shown, len(jobs.running), jobs.is_writing)
    jobs.cancel()
    after = (jobs.is_running(shown), jobs.is_running(hidden), [type(failure) for failure in failures])
    gate.set()
    assert (before, after) == ((True, 1, False), (False, True, [CancelledError]))


def test_only_the_latest_request_delivers_but_every_write_does(qtbot):
    bench, results, written = Bench(qtbot), [], []
    request = bench.jobs.latest_request()
    for number in range(3):
        request.submit(lambda _, number=number: number, results.append, None)
        bench.jobs.write(lambda _, number=number: number, written.append, None)
    assert request.is_busy and bench.jobs.is_writing
    bench.rest()
    assert (results, written, request.is_busy, bench.jobs.is_writing) == ([2], [0, 1, 2], False, False)


@pytest.mark.parametrize(
    ("left", "text", "maximum"), [(3000, "about 50 minutes left", 100), (0.5, "Working", 100), (0.1, "Working", 0)]
)
def test_the_card_shows_the_job_with_the_longest_to_run(qtbot, monkeypatch, left, text, maximum):
    bench = Bench(qtbot)
    card = status.Status(bench.window, bench.context)
    works = [Work(), Work()]
    for work, seconds in zip(works, (0.01, left), strict=True):
        work.started = time.monotonic() - 1000
        work.ahead = seconds
    monkeypatch.setattr(Jobs, "running", works)
    monkeypatch.setattr(status, "COMPILATIONS", SimpleNamespace(under_way=0))
    card._tick()
    assert (card.left.text(), card.bar.maximum(), card.progress.isHidden()) == (text, maximum, False)
    if left == 3000:
        assert card.bar.value() == 25


def test_a_message_stands_at_the_top_right_unless_it_wraps(qtbot):
    bench = Bench(qtbot)
    card = status.Status(bench.window, bench.context)
    assert card.isHidden()
    bench.store.said.emit("Opened.")
    for _ in range(2):
        bench.store.replaced_work_kept.emit()
    assert card.message.text() == "Opened. Your unsaved work is under File > Open recent."
    assert (card.x() + card.width(), card.y(), card.isHidden()) == (900, 0, False)
    bench.store.said.emit("Long. " * 60)
    assert (card.x() + card.width(), card.y() + card.height()) == (900, 700)
    bench.store.said.emit("")
    assert card.isHidden()
