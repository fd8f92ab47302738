"""The store: what is a step to undo, what counts as modified, and what dims the panes."""

from dataclasses import replace
from pathlib import Path

import pytest
from PySide6.QtCore import QObject

from tests.gui.bench import heard
from tests.views.documents import beside, document
from trellisgui.document.view import Selection
from trellisgui.errors import CodeError
from trellisgui.graphics.edits.edit import Edit
from trellisgui.gui.state.store import File, Store
from trellisgui.notation.reader import read_code

FIRST = beside(document("(5, 7)"), document("(13, 17)"))


@pytest.fixture
def store(qapp):
    return Store(None, FIRST, File(Path("a.trellis"), FIRST))


def test_a_run_undoes_as_one_and_looking_is_no_step(store):
    changes = heard(store.changed)
    store.set(FIRST)
    store.look(FIRST)
    assert (changes, store.can_undo, store.file.is_edited) == ([], False, False)
    store.look(FIRST.with_view(result="spectrum"))
    assert not store.can_undo
    for sections in (9, 10):
        store.set(store.document.with_block(sections=sections), "sections")
    assert (store.can_undo, store.can_redo, store.file.is_edited) == (True, False, True)
    store.undo()
    assert (store.document.sections, store.can_undo, store.can_redo) == (8, False, True)
    store.redo()
    assert [changed.sections for changed in changes] == [8, 9, 10, 8, 10]


@pytest.mark.parametrize(
    ("changed", "is_modified"),
    [
        (replace(FIRST, current=1), False),
        (FIRST.with_view(diagram="tree"), False),
        (FIRST.with_selection(Selection("state", source=2)), False),
        (replace(FIRST, transmission=replace(FIRST.transmission, step=3)), False),
        (FIRST.with_selection(Selection("weight", weight=5)), False),
        (FIRST.with_selection(Selection("weight", weight=5).with_path_kept()), True),
        (FIRST.with_selection(Selection("weight", weight=5, name="best")), True),
        (FIRST.with_max_weight(9), True),
    ],
)
def test_looking_around_is_no_modification(store, changed, is_modified):
    store.set(changed)
    assert store.is_modified is is_modified


def test_kept_and_named_paths_are_work_but_running_along_them_is_not(qapp):
    named = replace(Selection("weight", weight=5).with_path_kept(), kind="event", weight=6, name="best")
    saved = FIRST.with_selection(named)
    store = Store(None, saved, File(Path("a.trellis"), saved))
    for changes, is_modified in (({"step": 2}, False), ({"kept": ()}, True), ({"index": "1"}, True), ({}, False)):
        store.set(saved.with_selection(replace(named, **changes)))
        assert store.is_modified is is_modified


def test_undo_drops_a_draft_first_and_an_unapplied_entry_dims_only_its_panes(store):
    editor = QObject()
    lags = heard(store.lag_changed)
    store.set_unapplied(editor, True, ("diagram",))
    assert (store.lags_behind("diagram"), store.lags_behind("result"), store.can_undo) == (True, False, False)
    store.set_unapplied(editor, False)
    assert not store.lags_behind("diagram")
    store.set_draft(editor, True)
    assert (store.lags_behind("result"), store.can_undo, len(lags)) == (True, True, 3)
    store.set(FIRST.with_block(sections=9))
    store.undo()
    assert (store.document.sections, store.lags_behind("result")) == (9, False)


def test_only_other_work_is_announced_as_replacing(store):
    replaced = heard(store.replacing)
    for sections, replaces_work in ((9, False), (10, True)):
        store.set(FIRST.with_block(sections=sections), replaces_work=replaces_work)
    store.open(FIRST, File())
    assert ([old.sections for old in replaced], store.file.path, store.is_modified) == ([9, 10], None, True)
    store.undo()
    assert store.file.path == Path("a.trellis")


def test_the_user_is_told_once_that_notes_left_with_their_code(store):
    store.set(FIRST.with_edit(Edit("trellis", "code/branch/0/0", colour="green")))
    said, replaced = heard(store.said), heard(store.replacing)
    for text in ("(23, 35)", "(23, 37)"):
        store.set(store.document.with_reading(read_code(text), text))
    assert said == ["The names and notes in the old code's figures left with it. Open recent has them."]
    assert [old.listed.text for old in replaced] == ["(5, 7)"]


def test_refusals_and_doubts_reach_the_user(store):
    def refuse(_document):
        raise CodeError("No.")

    said, doubts = heard(store.said), heard(store.doubted)
    store.edit(refuse)
    store.report("Done.", ["Odd.", "Odder."])
    assert (said, doubts, store.document) == (["No.", "Done. Odd. Odder."], [["Odd.", "Odder."]], FIRST)


def test_a_step_of_the_tour_becomes_own_work_once_it_is_saved(store):
    own = store.own_work
    store.open(document("lte"), File(interrupts=own))
    assert store.own_work == own
    store.file.path = Path("b.trellis")
    assert store.own_work == (document("lte"), store.file)
