"""Work is set aside when something else first takes its place, and not again after that."""

from dataclasses import replace
from types import SimpleNamespace

import pytest
from PySide6.QtCore import QSysInfo

from tests.gui.bench import heard
from tests.gui.state.test_on_disk import leave_work
from tests.views.documents import document
from trellisgui import parse_code
from trellisgui.document.opening import open_document
from trellisgui.gui.state import recovery
from trellisgui.gui.state.store import File, Store


def test_only_the_first_try_of_a_search_result_replaces_the_users_code(qapp):
    results = [SimpleNamespace(code=parse_code(text)) for text in ("(13, 17)", "(15, 17)")]
    own = replace(document("(5, 7)"), search=SimpleNamespace(best=results))
    store = Store(None, own, File())
    replaced = heard(store.replacing)
    for result in results:
        store.set(store.document.with_code(result.code))
    assert replaced == [own]


def test_a_reused_slot_sets_aside_the_earlier_windows_work_alone(monkeypatch):
    monkeypatch.setattr(recovery, "SLOTS", 1)
    leave_work(5)
    window = recovery.Recovery(resume=False)
    for sections in (6, 7):
        window.keep(document(sections=sections), None)
    assert [open_document(path).document.sections for path, _ in window.earlier()] == [5]


@pytest.mark.parametrize(
    ("host", "machine", "is_elsewhere"), [(None, "", False), ("other", "", True), (None, "another machine", True)]
)
def test_a_lock_is_foreign_if_its_host_or_its_machine_differs(tmp_path, host, machine, is_elsewhere):
    (tmp_path / "work-0.lock").write_text(f"1\npython\n{host or QSysInfo.machineHostName()}\n{machine}\n")
    assert recovery._is_held_elsewhere(tmp_path / "work-0.trellis") == is_elsewhere
