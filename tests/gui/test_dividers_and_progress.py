"""The workspace's divider and the bar of progress, each without the main window."""

from types import SimpleNamespace
from unittest.mock import Mock

import pytest
from PySide6.QtWidgets import QHBoxLayout, QWidget

from tests.gui.bench import Bench
from trellisgui.computing.work import Work
from trellisgui.gui import status, workspace
from trellisgui.gui.panes.sheet_builder import SheetBuilder


def test_each_arrangement_keeps_its_own_division_even_past_an_enlargement(qtbot, monkeypatch):
    monkeypatch.setattr(SheetBuilder, "want", Mock())
    bench = Bench(qtbot)
    sidebar = QWidget()
    sidebar.tools = QHBoxLayout(sidebar)
    space = bench.show(workspace.Workspace(bench.context, sidebar, QWidget()))

    def share():
        bench.rest()
        first, second = space.splitter.sizes()
        return pytest.approx(first / (first + second), abs=0.02)

    space.splitter.moveSplitter(space.splitter.height() // 4, 1)
    space.toggle_enlarged(space.results)
    bench.rest()
    space._columns.splitterMoved.emit(0, 1)
    space.toggle_side_by_side()
    space.splitter.moveSplitter(space.splitter.width() // 2, 1)
    assert share() == 0.5
    space.toggle_side_by_side()
    assert share() == 0.25


def test_the_bar_shows_the_share_of_the_time_that_the_longest_job_has_spent(qtbot, monkeypatch):
    bench = Bench(qtbot)
    card = status.Status(bench.window, bench.context)
    monkeypatch.setattr(status, "time", SimpleNamespace(monotonic=lambda: 10))
    works = [Work(), Work()]
    for work, left in zip(works, (2, 30), strict=True):
        work.started = 0
        work.ahead = left
    card._jobs = Mock(running=works)
    card._tick()
    assert (card.bar.value(), card.left.text()) == (25, "about 30 s left")
