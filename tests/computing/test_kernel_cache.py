"""Compiled kernels are kept on disk: never past an edit, and never inside the standalone application."""

import ast
import importlib
import os
import re
import shutil
import subprocess
import sys
import typing
from pathlib import Path

import pytest

import trellisgui
from trellisgui.computing import kernel_cache

PACKAGE = Path(trellisgui.__file__).parent
KERNELS = sorted(PACKAGE.glob("**/kernels/*.py"))
ARRAY_TYPES = {"Flag", "Indices", "Integers", "Matrix", "Reals", "Singles", "Words"}

# A kernel that compiles quickly, and takes something from a file beside it and from lanes.py.
PROBE = """
from trellisgui.computing.compiling import kernel
from trellisgui.computing.lanes import popcount
from trellisgui.counting.kernels.rows import NEVER

@kernel
def probe(word):
    return popcount(word) + popcount(NEVER)
"""
# Its result, and how often the cache served.
PROGRAM = """
from trellisgui.counting.kernels.probe import probe
print(probe(0b11), len(probe.stats.cache_hits))
"""


@pytest.fixture
def copy(tmp_path):
    """A folder with the package in it, and nothing compiled."""
    shutil.copytree(PACKAGE, tmp_path / "copy" / "trellisgui", ignore=shutil.ignore_patterns("__pycache__"))
    (tmp_path / "copy" / "trellisgui" / "counting" / "kernels" / "probe.py").write_text(PROBE)
    return tmp_path / "copy"


def run(copy, prelude=""):
    home = str(copy.parent / "home")
    environment = {name: value for name, value in os.environ.items() if not name.startswith(("NUMBA_", "XDG_"))}
    command = [sys.executable, "-B", "-c", prelude + PROGRAM]
    return subprocess.check_output(command, cwd=copy, env=environment | {"HOME": home}, text=True).strip()


def edit(file, old, new):
    file.write_bytes(file.read_bytes().replace(old, new))


@pytest.mark.slow
def test_a_kernel_is_compiled_again_after_damage_or_an_edit_to_another_file(copy):
    assert run(copy) == "3 0"
    for file in copy.rglob("*.nb?"):
        file.write_bytes(file.read_bytes()[:40])
    assert (run(copy), run(copy)) == ("3 0", "3 1")
    edit(copy / "trellisgui" / "counting" / "kernels" / "rows.py", b"NEVER = 1 << 30", b"NEVER = 3 << 29")
    assert run(copy) == "4 0"
    edit(copy / "trellisgui" / "computing" / "lanes.py", b"ctpop(arguments[0])", b"ctpop(builder.not_(arguments[0]))")
    assert run(copy) == "124 0"


@pytest.mark.parametrize(
    "file", [PACKAGE / "computing" / "lanes.py", *KERNELS], ids=lambda file: "/".join(file.parts[-3:])
)
def test_kernels_take_only_type_names_from_outside_the_stamp(file):
    """The stamp covers the kernels folders and two more files, so code or constants from elsewhere could go stale."""
    assert KERNELS
    imported = set()
    for node in ast.walk(ast.parse(file.read_bytes())):
        if isinstance(node, ast.Import):
            imported |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            imported |= {f"{node.module}.{alias.name}" for alias in node.names}
    stamped = re.compile(r"trellisgui\.(\w+\.kernels\.|computing\.lanes|computing\.compiling\.)")
    folders = file.parent.parts[::-1]
    own_folder = ".".join(reversed(folders[: folders.index("trellisgui") + 1])) + "."
    outside = {name for name in imported if name.startswith("trellisgui") and not stamped.match(name)}
    outside = {name for name in outside if not name.startswith(own_folder)}
    assert {name for name in outside if not is_type_name(name)} == set()
    # The stamp does not follow this form of import.
    assert not [name for name in imported if name.endswith(".kernels")]


def is_type_name(name):
    """A named tuple is safe too, because numba's own key for a kernel holds its fields."""
    module, _, attribute = name.rpartition(".")
    value = getattr(importlib.import_module(module), attribute)
    return attribute in ARRAY_TYPES or hasattr(value, "_fields") or typing.get_origin(value) is tuple


STAMPED_FILES = {
    "computing/compiling.py": "",
    "computing/lanes.py": "",
    "first/kernels/caller.py": "from trellisgui.second.kernels.called import step\n",
    "first/kernels/beside.py": "",
    "second/kernels/called.py": "from trellisgui.third.kernels import constants\n",
    "third/kernels/constants.py": "from trellisgui.first.kernels.beside import LIMIT\n",
}
UNSTAMPED_FILES = {"unrelated/kernels/other.py": "", "second/not_a_kernel.py": ""}


@pytest.mark.parametrize("edited", [*STAMPED_FILES, *UNSTAMPED_FILES])
def test_the_stamp_changes_with_the_kernels_imported_from_other_packages(edited, tmp_path, monkeypatch):
    for name, source in (STAMPED_FILES | UNSTAMPED_FILES).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(source)
    monkeypatch.setattr(kernel_cache, "_COMPUTING", tmp_path / "computing")
    stamp = kernel_cache._source_stamp.__wrapped__  # the product reads each folder only once
    before = stamp(tmp_path / "first" / "kernels")
    with (tmp_path / edited).open("a") as file:
        file.write("LIMIT = 2\n")
    assert (stamp(tmp_path / "first" / "kernels") != before) == (edited in STAMPED_FILES)


@pytest.mark.skipif(sys.platform == "win32", reason="HOME does not move the user's cache folder there")
@pytest.mark.slow
def test_the_standalone_application_uses_the_users_cache_folder(copy):
    before, frozen = set(copy.rglob("*")), "import sys; sys.frozen = True"
    assert (run(copy, frozen), run(copy, frozen)) == ("3 0", "3 1")
    assert set(copy.rglob("*")) == before
    assert list((copy.parent / "home").rglob("*.nbc"))


CHANGES_TO_NUMBA = {
    "a class is gone": "del caching.CompileResultCacheImpl",
    "an attribute is gone": "del caching.CacheImpl._locator_classes",
    "a constructor takes more": "caching.Cache.__init__ = lambda self, function, more: None",
    "a method takes more": "caching.Cache.load_overload = caching.Cache.save_overload = lambda self, a, b, more: None",
    "the stamp is ignored": "caching.CacheImpl.filename_base = 'probe'",
}


@pytest.mark.parametrize(
    "change",
    [
        pytest.param(change, id=name, marks=[pytest.mark.slow] if place else [])
        for place, (name, change) in enumerate(CHANGES_TO_NUMBA.items())
    ],
)
def test_a_kernel_runs_without_a_cache_when_numbas_private_classes_change(copy, change):
    assert run(copy, f"from numba.core import caching; {change}") == "3 0"
    assert not list(copy.parent.rglob("*.nbc"))
