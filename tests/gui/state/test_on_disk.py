"""The settings and the unsaved work that outlast a run."""

import os
from pathlib import Path

import pytest

from tests.views.documents import document
from trellisgui.computing.work import GIGABYTE
from trellisgui.document.saving import save_document
from trellisgui.errors import CodeError
from trellisgui.gui.state import recovery
from trellisgui.gui.state.preferences import Preferences
from trellisgui.gui.state.recovery import Recovery


@pytest.mark.parametrize(
    ("stored", "gigabytes"),
    [("2.5", 2.5), ("0.01", 0.01), ("1e6", 1e6), ("0.009", 4), ("2e6", 4), ("x", 4), ("nan", 4)],
)
def test_a_damaged_budget_gives_way_to_the_default(stored, gigabytes):
    preferences = Preferences(is_remembered=False)
    preferences.set("memory", stored)
    assert preferences.budget == gigabytes * GIGABYTE


def test_eight_recent_files_and_the_flags_are_remembered():
    preferences = Preferences()
    for name in "abcdefghie":
        preferences.add_recent(Path(name))
    preferences.set_flag("on", True)
    preferences.set_flag("off", False)
    later = Preferences()
    assert "".join(map(str, later.recent)) == "eihgfdcb"
    flags = [later.flag("on"), later.flag("off", True), later.flag("new"), later.flag("new", True)]
    assert flags == [True, False, False, True]
    assert Preferences(is_remembered=False).recent == []


def leave_work(*lengths):
    """Leave one slot for each N, as windows would that were closed in this order."""
    windows = [Recovery(resume=False) for _ in lengths]
    for when, (window, sections) in enumerate(zip(windows, lengths, strict=True), 1):
        window.keep(document(sections=sections), None)
        os.utime(window.slot, (when, when))
        window.release()
    return [window.slot for window in windows]


def test_the_newest_free_slot_is_resumed_and_the_others_are_offered():
    slots = leave_work(5, 6, 7)
    first, second, fresh = Recovery(resume=True), Recovery(resume=True), Recovery(resume=False)
    assert [window.restored()[0].sections for window in (first, second)] == [7, 6]
    assert first.earlier() == [(slots[1], 2), (slots[0], 1)]
    assert fresh.restored() is None and fresh.slot not in slots


def test_work_comes_back_with_its_file_and_what_that_holds(tmp_path):
    path = tmp_path / "mine.trellis"
    save_document(document(sections=5), path)
    window = Recovery(resume=True)
    window.keep(document(sections=6), path)
    window.keep(document(sections=7), path)
    work, file = window.restored()
    assert (work.sections, file.path, file.saved.sections) == (7, path, 5)
    window.keep(work, None)
    assert (window.restored()[1].path, window.earlier()) == (None, [])


def test_a_damaged_slot_is_moved_out_of_the_way():
    (slot,) = leave_work(5)
    slot.write_text('{"broken')
    with pytest.raises(CodeError, match="The last exploration could not be read"):
        Recovery(resume=True).restored()
    assert (slot.exists(), slot.with_suffix(".damaged").read_text()) == (False, '{"broken')


def test_a_damaged_slot_does_not_replace_an_older_one():
    (slot,) = leave_work(5)
    names = [f"{slot.stem}{ending}" for ending in (".damaged", ".2.damaged", ".3.damaged")]
    window = Recovery(resume=True)
    for name in names:
        slot.write_text("{" + name)
        with pytest.raises(CodeError, match=f"kept as .*{name}"):
            window.restored()
    assert [slot.with_name(name).read_text() for name in names] == ["{" + name for name in names]


def test_the_oldest_replaced_work_goes_first(monkeypatch, own_settings_folder):
    monkeypatch.setattr(recovery, "MAX_REPLACED", 3)
    monkeypatch.setattr(recovery, "MAX_OFFERED", 2)
    window, folder = Recovery(resume=False), own_settings_folder / "recovery" / "replaced"
    for when, name in enumerate("abcdd", 1):
        window.keep_replaced(document().with_row(0, name=f"{name}/x"))
        os.utime(next(folder.glob(f"{name} x *")), (when, when))
    assert sorted(path.name[0] for path in folder.iterdir()) == ["b", "c", "d"]
    assert [path.name[0] for path, _ in window.earlier()] == ["d", "c"]
