"""Long work states its estimate first, and corrects it. All times come from a fake clock."""

import threading
from types import SimpleNamespace

import pytest

from trellisgui.api.arguments import new_work
from trellisgui.cli import progress
from trellisgui.computing.first_use import Compilations
from trellisgui.computing.work import CancelledError, Cost, Work


@pytest.fixture
def clock(monkeypatch):
    fake = SimpleNamespace(now=1000.0, monotonic=lambda: fake.now, compilations=Compilations())
    monkeypatch.setattr("trellisgui.computing.work.time", fake)
    monkeypatch.setattr("trellisgui.computing.first_use.time", fake)
    monkeypatch.setattr("trellisgui.computing.work.COMPILATIONS", fake.compilations)
    return fake


def messages_of(clock, estimate, fraction_at, seconds):
    """Run a step with a check every second, and return what is announced, by the second at which it is."""
    began = clock.now
    messages = {}
    work = Work(announce=lambda text: messages.update({clock.now - began: text.removesuffix(" Ctrl-C stops it.")}))
    work.admit(Cost(estimate, 0), "It", "")
    for second in range(1, seconds):
        clock.now = began + second
        work.check(fraction_at(second))
    return messages


@pytest.mark.parametrize(
    ("estimate", "seconds", "expected"),
    [
        (10, 19, {}),
        (600, 1100, {0: "It will take about 10 minutes, by an estimate."}),
        (2, 125, {5: "It will take about 2 minutes more, by an estimate from its pace."}),
        (
            60,
            630,
            {
                0: "It will take about 60 s, by an estimate.",
                30: "It has run for 30 s. By a corrected estimate, it will take about 10 minutes more.",
            },
        ),
        (
            7200,
            330,
            {
                0: "It will take about 2 hours, by an estimate.",
                30: "It has run for 30 s. By a corrected estimate, it will take about 5 minutes more.",
            },
        ),
    ],
)
def test_a_steady_step_is_corrected_only_if_its_estimate_is_far_off(clock, estimate, seconds, expected):
    assert messages_of(clock, estimate, lambda second: second / seconds, seconds) == expected


def test_a_step_without_progress_speaks_each_time_that_it_has_run_twice_as_long(clock):
    messages = messages_of(clock, 40, lambda _: None, 400)
    assert list(messages) == [0, 80, 160, 320]
    assert messages[80] == "It has run for 80 s, far longer than estimated. How long it still needs is not known."
    assert list(messages_of(clock, 1, lambda _: None, 70)) == [30, 60]


def test_the_first_measured_pace_is_announced_at_once_after_an_overrun(clock):
    messages = messages_of(clock, 1, lambda second: second / 635 if second >= 35 else None, 100)
    assert list(messages) == [30, 35]
    assert messages[35] == "It will take about 10 minutes more, by an estimate from its pace."


def test_a_step_that_has_no_estimate_gets_no_correction(clock):
    assert messages_of(clock, 0, lambda _: None, 100) == {}


def test_compiling_does_not_count_towards_the_pace(clock):
    work = Work()
    work.admit(Cost(10, 0), "It", "")
    for change, seconds in ((1, 20), (1, 5), (-1, 7), (-1, 4)):
        clock.compilations.under_way += change
        clock.now += seconds
    work.check(0.25)
    assert (clock.compilations.seconds(), work.seconds_left()) == (32, 12)


def test_python_logs_a_correction_that_falls_due_in_a_side_step(clock, caplog):
    work = new_work()
    work.admit(Cost(40, 0), "It", "")
    clock.now += 80
    work.apart().apart().check(0.5)
    assert [record.name for record in caplog.records] == ["trellisgui"] * 2
    assert "has run for 80 s" in caplog.records[1].message


def test_a_command_corrects_a_step_that_never_checks_even_without_a_terminal(clock, monkeypatch):
    monkeypatch.setattr(progress, "_DELAY", 0)
    monkeypatch.setattr(progress, "_INTERVAL", 0.001)
    corrected = threading.Event()
    work = Work(announce=lambda text: "longer than estimated" in text and corrected.set())
    with progress.progress_bar(work):
        work.admit(Cost(40, 0), "It", "")
        clock.now += 80
        assert corrected.wait(30)


def test_the_words_beside_the_bar_admit_an_overrun(clock):
    work = Work()
    work.admit(Cost(20, 0), "It", "")
    outlooks = [work.outlook()]
    for seconds, fraction in ((39, 0), (1, 0), (0, 0.8)):
        clock.now += seconds
        work.check(fraction)
        outlooks.append(work.outlook())
    assert outlooks == ["about 20 s left", "", "longer than estimated", "longer than estimated: about 10 s left"]


def test_short_items_that_are_long_together_are_announced(clock):
    messages = []
    for seconds in Work(announce=messages.append).each([1, 20, 20, 25, 100, 9, 9], "points"):
        clock.now += seconds
    assert [message.split(",")[1] for message in messages] == [
        " the remaining 5 will take about 2 minutes",
        " the remaining 2 will take about 3 minutes",
    ]


def test_a_long_call_leaves_the_calling_thread_free_and_can_be_cancelled():
    work = Work(executor=object())  # a cluster, which must not be used
    assert work.call(threading.current_thread, 0) is threading.current_thread()
    assert work.call(threading.current_thread, 9) is not threading.current_thread()
    with pytest.raises(CancelledError):
        work.call(work.cancel, 9)
