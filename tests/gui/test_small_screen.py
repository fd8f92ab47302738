"""The window on a screen of 1440x900 pixels at scale 2, which leaves it 720x450."""

import subprocess
import sys
from pathlib import Path

import pytest

from tests.gui.bench import without_markup
from tests.gui.small_screen import cut_off_controls
from tests.tools import x_server


@pytest.mark.slow
def test_every_view_dialog_and_pop_up_fits_the_real_screen():
    with x_server("1440x900") as display:
        done = subprocess.run(
            [sys.executable, "-m", "tests.gui.small_screen"],
            env=display | {"QT_SCALE_FACTOR": "2"},
            cwd=Path(__file__).parents[2],
            capture_output=True,
            text=True,
        )
    assert done.stdout.splitlines() == ["(720, 450)", "done"], done.stderr


def test_a_low_window_gives_a_view_with_a_bar_all_the_room_while_it_is_shown(start):
    user = start(size=(720, 410))
    window = user.window

    def shown():
        user.rest()
        return [pane.isVisible() for pane in window.panes]

    assert (shown(), window.size().toTuple(), cut_off_controls(window)) == ([True, True], (720, 410), [])
    window.results.turn_to("search")
    assert (shown(), cut_off_controls(window)) == ([False, True], [])
    window.resize(720, 700)
    assert shown() == [True, True]
    window.resize(720, 410)
    assert shown() == [False, True]
    window.results.turn_to("enumerator")
    assert shown() == [True, True]
    user.command("Enlarge").window.results.turn_to("words")  # the user's own choice stays
    assert shown() == [False, True]
    user.command("Panes side by side")  # the tests' screen is 800 pixels wide
    assert window.results.y() > window.diagrams.y() and "too narrow" in window.status.message.text()


def test_a_low_window_shows_the_pane_that_the_tour_points_at(start):
    user = start(size=(720, 410))
    tour = user.window.tour
    for advance in (tour.start, tour.next.click):
        advance()
        (shown,) = [pane for pane in user.rest().window.panes if pane.isVisible()]
        assert shown.isAncestorOf(tour.ring.target)
    tour.end()
    assert [pane.isVisible() for pane in user.rest().window.panes] == [True, True]


@pytest.mark.parametrize("size", [(720, 410), (1280, 720)])
def test_the_first_screen_spells_out_hwam(start, size):
    notes = start(size=size).window.diagrams.notes
    assert "Λ(x) is the Hamming weight adjacency matrix (HWAM)." in without_markup(notes.text())
