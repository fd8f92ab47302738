"""The program itself on a real X server, which the offscreen platform cannot stand in for."""

import subprocess
import sys
from pathlib import Path

import pytest
from PIL import Image

from tests.tools import eventually, require, x_server
from trellisgui import load_code, parse_code

PROGRAM = [sys.executable, "-m", "trellisgui"]


@pytest.fixture
def display():
    with x_server() as environment:
        yield environment


def test_a_screenshot_shows_both_trellises(display, tmp_path):
    subprocess.run([*PROGRAM, "gsm", "-N", "20", "--screenshot", tmp_path / "a.png"], env=display, check=True)
    picture = Image.open(tmp_path / "a.png").convert("RGB")
    colours = [colour for _, colour in picture.crop((260, 50, 1280, 360)).getcolors(10**6)]
    assert picture.size == (1280, 800)
    assert any(blue > red + 60 for red, _, blue in colours) and any(red > blue + 60 for red, _, blue in colours)


@pytest.mark.slow
def test_work_survives_a_kill_and_the_program_ends_cleanly(display, own_settings_folder):
    require("xdotool")

    def xdotool(*words):
        return subprocess.run(["xdotool", *words], env=display, capture_output=True, text=True).stdout.split()

    def focus(title):
        window = eventually(lambda: xdotool("search", "--onlyvisible", "--name", title))[0]
        xdotool("windowfocus", "--sync", window, "mousemove", "--window", window, "200", "80", "click", "1")

    def is_kept():
        return any(load_code(slot) == parse_code("m17") for slot in own_settings_folder.glob("recovery/*.trellis"))

    with subprocess.Popen(PROGRAM, env=display) as first:
        try:
            focus("Example 1")
            xdotool("key", "ctrl+a", "type", "m17")
            eventually(is_kept)
        finally:
            first.kill()
    with subprocess.Popen(PROGRAM, env=display, stderr=subprocess.PIPE, text=True) as second:
        try:
            focus("M17")
            xdotool("key", "Tab", "ctrl+e")  # from a text field, which would like this key for itself
            dialog = eventually(lambda: xdotool("search", "--onlyvisible", "--name", "^Export$"))[0]
            xdotool("windowfocus", "--sync", dialog, "key", "Escape")
            eventually(lambda: not xdotool("search", "--onlyvisible", "--name", "^Export$"))
            focus("M17")
            xdotool("key", "ctrl+q")
            assert second.wait(120) == 0 and "Traceback" not in second.stderr.read()
        finally:
            second.kill()


@pytest.mark.parametrize(("count", "seed"), [(100, 1), pytest.param(900, 2, marks=pytest.mark.slow)])
def test_seeded_gestures_from_the_x_server_raise_nothing(display, count, seed):
    require("xdotool")
    command = [sys.executable, "-m", "tests.gui.real_gestures", str(count), str(seed)]
    done = subprocess.run(command, env=display, cwd=Path(__file__).parents[2], capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (0, "done\n"), done.stderr


def test_a_damaged_document_from_the_desktop_gets_a_window_and_a_message(display, tmp_path):
    require("xdotool")
    (tmp_path / "a.trellis").write_text('{"format": "trellisgui", "version": 99}')
    search = ["xdotool", "search", "--onlyvisible", "--name", "^trellisgui$"]
    with subprocess.Popen(
        [*PROGRAM, tmp_path / "a.trellis"], env=display, stderr=subprocess.PIPE, text=True
    ) as program:
        try:
            assert "Update trellisgui" in program.stderr.readline()
            eventually(lambda: subprocess.run(search, env=display, capture_output=True).stdout)
        finally:
            program.kill()
