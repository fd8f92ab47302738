import contextlib
import json
import os
import random
import re
import signal
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from trellisgui import CodeError, load_code, parse_code
from trellisgui.codes.block import BlockCode
from trellisgui.codes.termination import SUBCODE, TRUNCATED
from trellisgui.document.document import Document
from trellisgui.document.embedding import embedded, find_embedded
from trellisgui.document.format import from_json, to_json
from trellisgui.document.listed import ListedCode
from trellisgui.document.opening import Opened, open_document
from trellisgui.document.saving import save_document
from trellisgui.document.undo import UndoHistory
from trellisgui.document.view import Selection, View
from trellisgui.graphics.settings import FigureSettings
from trellisgui.views.catalogue import ignored_options

VERSION_1 = Path(__file__).with_name("version-1.trellis")

# What version-1.trellis holds. That file never changes: every later release must open it, whole.
WHOLE = Document(
    (
        ListedCode(
            BlockCode(parse_code("[1, (a+D)/(1+a^2*D^2)]", 8, "a^3+a^2+1", puncture="11;10"), 40, TRUNCATED, True),
            text="% mine\n[1, (a+D)/(1+a^2*D^2)] over GF(8)\nmodulus: a^3+a^2+1\npuncture: 11;10",
            name="Größe & <b>100%</b>",
            octal="left",
        ),
        ListedCode(
            BlockCode(parse_code("802.11-3/4"), 40, SUBCODE, True),
            text="[1+D^2+D^3+D^5+D^6, 1+D+D^2+D^3+D^6]\npuncture: 110;101",
            name="Wi-Fi",
            style=2,
        ),
    ),
    max_weight=12,
    view=View("hwam", "bounds").updated(
        side="dual",
        labels="weight",
        state_names="numbers",
        state_order="matlab",
        first_state=3,
        path_side="dual",
        power="N",
        terms=7,
        weight_offset=2,
        measure="rate",
        channel="erasure",
        error="bit",
    ),
    selection=Selection("weight", True, 9, "1" + "0" * 30, 1, 2, 3, ((1, 0), (7, 7))),
    figure=FigureSettings(7.16, None, 8, "mono", True, 300, "below", "both", 0, 20, -9, 0, True, False),
)


def test_a_version_1_document_opens_whole():
    assert open_document(VERSION_1) == Opened(WHOLE, True, True)


def test_saving_and_opening_lose_nothing(tmp_path):
    changed = replace(WHOLE.with_row(1, is_shown=False, has_own_length=True, style=11), current=1, information=77)
    save_document(changed, tmp_path / "a.trellis")
    assert open_document(tmp_path / "a.trellis") == Opened(changed, True, True)
    assert [path.name for path in tmp_path.iterdir()] == ["a.trellis"]


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp850"]
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_files_as_people_save_them(tmp_path, encoding, line_end):
    texts = {
        "a.txt": (
            "Übung für Montag\n\n# two inputs\n1+D², D, 1\n\nD, 1, 1+D³\n",
            parse_code("[1+D^2, D, 1; D, 1, 1+D^3]"),
        ),
        "a.fsm": ("2 2 4\n\n0 1\n0 1\n\n0 3\n1 2\nfree text, 1/2", parse_code("[1, 1+D]")),
        "a.trellis": (to_json(WHOLE), WHOLE.code),
    }
    for name, (text, code) in texts.items():
        (tmp_path / name).write_bytes(text.replace("\n", line_end).encode(encoding))
        assert load_code(tmp_path / name) == code


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (to_json(WHOLE).replace('"version": 3', '"version": 4'), "version 4.*Update"),
        (to_json(WHOLE)[:200], "damaged: line"),
        (to_json(WHOLE).replace('"N": 40', '"N": -1'), r"damaged.*\$\.codes\[0\]\.N"),
        (to_json(WHOLE).replace('"current": 0', '"current": 2'), "damaged.*current"),
        (VERSION_1.read_text("utf-8").replace('"pins": [', '"pins": [3, '), "damaged"),
        ("[1, 2]", "not a trellisgui document"),
        ("", "damaged"),
    ],
)
def test_a_bad_document_is_named_and_left_alone(tmp_path, content, message):
    (tmp_path / "a.trellis").write_text(content, "utf-8")
    with pytest.raises(CodeError, match=message):
        load_code(tmp_path / "a.trellis")
    assert (tmp_path / "a.trellis").read_text("utf-8") == content


def test_any_damaged_value_gives_a_document_or_a_code_error():
    generator, opened = random.Random(1), 0
    for _ in range(1500):
        node = data = json.loads(generator.choice([to_json(WHOLE), VERSION_1.read_text("utf-8")]))
        while isinstance(
            node[key := generator.choice(list(node) if isinstance(node, dict) else range(len(node)))], dict | list
        ):
            if not node[key] or generator.random() < 0.2:
                break
            node = node[key]
        node[key] = generator.choice([None, -1, 10**30, 1.5, "", "1/D", "\ud800", [], [[]], {}, True, float("nan")])
        with contextlib.suppress(CodeError):
            opened += bool(to_json(from_json(json.dumps(data)).document).encode())
    assert 0 < opened < 900


@pytest.mark.parametrize(
    ("content", "message"),
    [(b"\x89PNG....", "holds no document"), (b"PK\3\4", "spreadsheet"), (b"\1\0\2\3\4\5", "not text")],
)
def test_other_files_are_refused_by_kind(tmp_path, content, message):
    (tmp_path / "file").write_bytes(content)
    with pytest.raises(CodeError, match=message):
        load_code(tmp_path / "file")
    with pytest.raises(CodeError, match="cannot be read"):
        load_code(tmp_path / "missing")


@pytest.mark.parametrize("trailing", [b"", b"A", b"Ab", b"Ab-", b"Ab-9"])
def test_an_embedded_document_survives_what_follows_it_and_drops_comments(trailing):
    for name in ("a", "ab", "abc"):
        found = find_embedded(b"\0" + embedded(WHOLE.with_row(0, name=name)).encode() + trailing).document
        assert found.with_row(0, text=WHOLE.listed.text) == WHOLE.with_row(0, name=name)
        assert "mine" not in found.listed.text


def test_a_full_disk_keeps_the_old_file(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    (tmp_path / "a.trellis").write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(CodeError, match="No space left"):
        save_document(WHOLE, tmp_path / "a.trellis")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@pytest.mark.skipif(sys.platform == "win32", reason="needs SIGKILL")
def test_a_kill_during_a_save_keeps_the_old_file(tmp_path):
    (tmp_path / "a").write_text("old")
    program = (
        "import os, sys, pathlib; from trellisgui.document.saving import write_atomically; "
        "os.fsync = lambda _: os.kill(os.getpid(), 9); write_atomically(pathlib.Path(sys.argv[1]), b'new')"
    )
    assert subprocess.run([sys.executable, "-c", program, tmp_path / "a"]).returncode == -signal.SIGKILL
    assert (tmp_path / "a").read_text() == "old"


def test_a_run_of_changes_undoes_as_one():
    history = UndoHistory(WHOLE)
    for sections in (1, 2, 3):
        history.push(WHOLE.with_block(sections=sections), "drag")
    history.push(WHOLE.with_block(sections=4))
    history.undo()
    assert history.present.sections == 3
    history.undo()
    assert history.present == WHOLE
    history.redo()
    history.push(WHOLE.with_block(sections=5), "drag")
    assert (len(history.past), history.future) == (2, [])


def test_unknown_keys_and_unusable_options_are_named():
    data = json.loads(to_json(WHOLE))
    data["colour"], data["codes"][1]["code"]["gain"], data["figure"]["hue"] = 1, 2, 3
    data["view"] |= {"glow": "on", "terms": 0}
    document, warnings = from_json(json.dumps(data))
    assert sorted(re.findall("“(.*?)”", " ".join(warnings))) == ["codes.1.code.gain", "colour", "figure.hue"]
    assert ignored_options(document) == [
        "No view has the option “glow”, so it is ignored.",
        "The option terms cannot be “0”, so it is 10.",
    ]


def holds(later, earlier):
    """A later release may write more keys."""
    if isinstance(earlier, dict):
        return all(key in later and holds(later[key], value) for key, value in earlier.items())
    if isinstance(earlier, list):
        return len(later) == len(earlier) and all(map(holds, later, earlier))
    return later == earlier


def test_a_version_2_document_opens_whole():
    """That file never changes either."""
    text = VERSION_1.with_name("version-2.trellis").read_text(encoding="utf-8")
    opened, warnings = from_json(text)
    assert not warnings and not ignored_options(opened)
    assert holds(json.loads(to_json(opened)), json.loads(text) | {"version": 3})
    assert (opened.block.crc.polynomial, opened.sections, opened.search.best[0].rank[:2]) == (0x63, 70, (-12, 735))
    assert opened.codes[1].code.inverted == (1,) and opened.simulated[0].tally.trials == 100
    assert opened.measured[0].points == ((1.5, 0.002),) and opened.transmission.message == "1011"
