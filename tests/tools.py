"""Programs outside Python that some tests need."""

import contextlib
import os
import shutil
import subprocess
import time

import pytest


def require(*programs):
    for program in programs:
        if not shutil.which(program):
            (pytest.fail if os.environ.get("TRELLISGUI_SKIP_NOTHING") else pytest.skip)(f"needs {program}")


def without_display(**extra):
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    return {name: value for name, value in os.environ.items() if name not in hidden} | extra


@contextlib.contextmanager
def x_server(size="1280x800"):
    """The environment of a real X display of our own, with this many pixels."""
    require("Xvfb")
    with subprocess.Popen(
        ["Xvfb", "-displayfd", "1", "-noreset", "-screen", "0", f"{size}x24"],
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
    ) as server:
        try:
            yield without_display(DISPLAY=f":{server.stdout.readline().decode().strip()}")
        finally:
            server.terminate()


def eventually(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.05)
    return value
