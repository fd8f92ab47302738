"""Runs trellisgui from a checkout with nothing but Python 3.11 or later.

    python3 packaging/bootstrap.py run [ARGS]     start the application, or any of its commands
    python3 packaging/bootstrap.py test [ARGS]    run the tests
    python3 packaging/bootstrap.py slow           run the long tests that `test` leaves out
    python3 packaging/bootstrap.py lint           ruff, mypy and import-linter
    python3 packaging/bootstrap.py wheel          build the wheel and try it in a clean environment
    python3 packaging/bootstrap.py freeze         build the standalone application in dist/
    python3 packaging/bootstrap.py bench [ARGS]   run the benchmark

It keeps its own environment in .venv, and installs again only when pyproject.toml changes.
"""

from __future__ import annotations  # so that an old Python gets as far as the version check

import hashlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

from system_packages import ensure_qt_libraries, install_packages

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
BIN = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = BIN / ("python.exe" if os.name == "nt" else "python")

# The extra that each task needs, and what it runs; the task's own arguments go to the last command.
TASKS: dict[str, tuple[str, list[list[str]]]] = {
    "run": ("", [["-m", "trellisgui"]]),
    "test": ("test", [["-m", "pytest", "-n", "auto", "--maxprocesses", "4", "--dist", "worksteal"]]),
    "slow": ("test", [["-m", "pytest", "-n", "auto", "--maxprocesses", "4", "-m", "slow"]]),
    "lint": (
        "lint",
        [
            ["-m", "ruff", "check", "."],
            ["-m", "ruff", "format", "--check", "."],
            ["-m", "mypy"],
            ["-c", "from importlinter.cli import lint_imports_command as check; check()"],
        ],
    ),
    "wheel": ("test", [["-m", "pytest", "-m", "wheel", "tests/packaging"]]),
    "freeze": ("freeze", [["-m", "PyInstaller", "--noconfirm", "packaging/trellisgui.spec"]]),
    "bench": ("test", [["-m", "tests.benchmarks.run"]]),
}


def quietly(*command: object) -> bool:
    """Progress goes to standard error, so that a command's own output stays clean."""
    return subprocess.run([str(word) for word in command], stdout=sys.stderr, check=False).returncode == 0


def make_environment() -> None:
    shutil.rmtree(VENV, ignore_errors=True)
    if quietly(sys.executable, "-m", "venv", VENV):
        return
    # Debian and Ubuntu keep part of venv in a package of its own.
    shutil.rmtree(VENV, ignore_errors=True)
    if not (install_packages({"apt-get": ["python3-venv"]}) and quietly(sys.executable, "-m", "venv", VENV)):
        sys.exit("bootstrap: Python could not make an environment in .venv.")


def install(extra: str) -> None:
    state = f"{ROOT}\n{sys.version}\n".encode() + (ROOT / "pyproject.toml").read_bytes()
    stamp, digest = VENV / f"installed-{extra or 'run'}", hashlib.sha256(state).hexdigest()
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == digest:
        return
    print("bootstrap: installing into .venv; this takes a minute or two, once.", file=sys.stderr)
    if not PYTHON.exists() or not quietly(PYTHON, "-c", "import pip"):
        make_environment()
    target = f"{ROOT}[{extra}]" if extra else ROOT
    if not quietly(PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--editable", target):
        sys.exit("bootstrap: pip could not install the dependencies; its message is above.")
    for done in {stamp, VENV / "installed-run"}:
        done.write_text(digest)


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("bootstrap: trellisgui needs Python 3.11 or later.")
    if not arguments or arguments[0] not in TASKS:
        print(__doc__, file=sys.stderr)
        return 2
    task, (extra, commands) = arguments[0], TASKS[arguments[0]]
    install(extra)
    ensure_qt_libraries()
    for command in commands:
        words = [str(PYTHON), *command, *(arguments[1:] if command is commands[-1] else [])]
        if task == "run" and os.name != "nt":
            os.execv(PYTHON, words)  # so that Ctrl-C and the exit status are the program's own
        if status := subprocess.run(words, cwd=None if task == "run" else ROOT, check=False).returncode:
            return status
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
