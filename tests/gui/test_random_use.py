"""These tests take thousands of seeded random actions. Any exception, or any thread that is left, fails them."""

import gc
import importlib
import random
import sys
from collections import Counter

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QCheckBox, QLineEdit, QMessageBox

from tests.gui.driver import LEFT, PLAIN, wait_until
from trellisgui.computing.cache import RESULTS
from trellisgui.computing.work import Work
from trellisgui.errors import CodeError
from trellisgui.graphics.table import in_brief
from trellisgui.views.catalogue import KINDS, kinds_in

TEXTS = [
    *("5, 7", "(13, 17)", "(11, 17)", "lte-turbo", "gf3", "gf4", "best-2/3-m2", "shearer-mceliece-1", "[1]", "[D, D]"),
    *("[1+D, 1; D, 1]", "(5, 7)\npuncture: 11;10", "101, 111", "[1+D", "", "H = [1+D, D, 1]", "<b>"),
]
COMMANDS = [
    *("Undo", "Undo", "Redo", "Add a code", "Remove this code", "Remove the others", "Remove the others", "New"),
    *("Switch to the dual", "Switch to the systematic form", "Switch to the time reverse", "Next code"),
    *("Next path", "Previous path", "One step on", "One step back", "Cancel, or clear the selection"),
    *("Enlarge", "Sidebar", "Panes side by side", "Show the table", "Dark", "Light", "Zoom in", "Fit"),
    *("Copy code as komm", "Copy code as LaTeX", "Paste a code", "CSV", "Save", "Tour of the paper"),
    "Make a figure with panels",
]


def pick(chance, box):
    """Give a control a random value, if it is visible."""
    if not box.isVisible():
        return
    if hasattr(box, "count"):
        box.setCurrentIndex(chance.randrange(box.count()))
    elif isinstance(box, QCheckBox):
        box.toggle()
    elif isinstance(box, QLineEdit):
        box.setText(chance.choice(["", "2", "3,1,2", "x"]))
        box.editingFinished.emit()
    else:
        box.setValue(chance.randrange(6))


def act(user, chance, answers, folder):
    """Take one random action, without waiting for its result."""
    window = user.window
    grid = user.window.editor.grid
    pane = chance.choice(window.panes)

    def poke(widget):
        if widget.isVisible() and min(widget.width(), widget.height()) > 2:
            point = QPoint(chance.randrange(1, widget.width()), chance.randrange(1, widget.height()))
            user.move(widget, point)
            QTest.mouseClick(widget, LEFT, PLAIN, point)

    def export():
        answers["file"] = folder / "out"
        window.menus.actions["Export"].trigger()
        formats = window.command_actions.export_dialog.format
        formats.setCurrentIndex(
            max(0, formats.findData(chance.choice(["tex", "tex", "table.tex", "table.csv", "svg"])))
        )
        window.command_actions.export_dialog.save.click()
        window.command_actions.export_dialog.close()

    def set_option():
        pane.header.open_options()
        if pane.header.panel.isVisible() and pane.header.panel.controls:
            pick(chance, chance.choice(list(pane.header.panel.controls.values())))
        pane.header.panel.close()

    def drag():
        for value in chance.sample(range(1, 24), 3):
            window.editor.block.slider.setValue(value)

    cell = chance.choice(list(grid.cells.values()) or [None])
    actions = [
        (8, lambda: window.editor.entry.enter(chance.choice(TEXTS))),
        (1, lambda: QTest.keyClick(window.editor.entry.box, Qt.Key.Key_Backspace)),
        (4, lambda: cell and QTest.mouseClick(cell.taps, LEFT, PLAIN, QPoint(chance.randrange(50), 8))),
        (1, lambda: cell and QTest.keyClicks(cell.text, chance.choice(["+D", "/", "+1"]))),
        (1, lambda: chance.choice([grid.inputs, grid.outputs, grid.memory]).setValue(chance.randrange(1, 4))),
        (1, lambda: window.editor.puncturing.period.setValue(chance.randrange(1, 3))),
        (1, lambda: window.editor.facts.as_entered.toggle()),
        (1, lambda: window.editor.octal.convention.setCurrentIndex(chance.randrange(3))),
        (4, drag),
        (3, lambda: pick(chance, chance.choice([window.editor.block.termination, window.editor.block.sharing]))),
        (1, lambda: window.editor.max_weight.setValue(chance.choice([0, 0, 3, 9]))),
        (9, lambda: pane.header.tabs.setCurrentIndex(chance.randrange(pane.header.tabs.count()))),
        (4, lambda: pick(chance, pane.header.views)),
        (3, lambda: pane.header.modes.setCurrentIndex(chance.randrange(pane.header.modes.count()))),
        (3, set_option),
        (1, lambda: poke(chance.choice(window.sidebar.rows))),
        (9, lambda: poke(chance.choice([pane.body.canvas, pane.body.aside, user.result.table.viewport()]))),
        (1, lambda: poke(user.result.plot.viewport())),
        (1, lambda: QTest.keyClicks(window.editor.input.field, chance.choice("0119"))),
        (11, lambda: window.menus.actions[chance.choice(COMMANDS)].trigger()),
        (1, window.context.jobs.cancel),
        (0.3, export),
    ]
    chance.choices([action for _, action in actions], [weight for weight, _ in actions])[0]()
    wait_until(lambda: True)
    for box in window.findChildren(QMessageBox):
        box.close()


def has_reason_to_dim(user, pane):
    """Tell whether the window says that an entry is refused or waits, or that a search was for other settings."""
    editor = user.window.editor
    crc = user.window.editor.block.crc
    is_refused = any(part.fault.text() for part in (editor.entry, editor.grid, editor.input, crc))
    is_waiting = editor.entry.box.toPlainText() != user.document.listed.text or "Enter" in crc.reading.text()
    return is_refused or is_waiting or "other settings" in pane.notes.accessibleDescription()


def assert_shows_a_fresh_result(user):
    """Check that each pane shows exactly what its view builds from the document with an empty cache."""
    for pane in user.rest().window.panes:
        if pane.compute.isVisibleTo(pane) or pane.isHidden():  # cancelled, or too long to check
            continue
        RESULTS.clear()
        try:
            fresh = pane.kind.sheet(user.document, pane.builder.page, Work())
        except CodeError as error:
            assert user.notes(pane) == str(error)
            continue
        assert pane.sheet == fresh
        assert not pane.veil.isVisible() or has_reason_to_dim(user, pane)
        if pane.body.canvas.picture:
            assert pane.body.canvas.picture.drawing == fresh.figure
        if pane.body.table.isVisible() and pane is user.window.panes[1]:
            assert user.rows() == [list(map(in_brief, row)) for row in fresh.table.rows]


def bounded_caches():
    """Return the package's functions that have an lru_cache of limited size."""
    modules = [module for name, module in list(sys.modules.items()) if name.startswith("trellisgui.")]
    cached = [value for module in modules for value in vars(module).values() if hasattr(value, "cache_parameters")]
    return [function for function in cached if function.cache_parameters()["maxsize"]]


def footprint():
    """Return the number of allocated blocks and a count of the widgets, leaving out the caches, which are bounded."""
    RESULTS.clear()
    for box in QApplication.allWidgets():
        if isinstance(box, QMessageBox):  # the stand-in for `exec` never shows them, so closing does not delete them
            box.deleteLater()
    for cached in bounded_caches():
        cached.cache_clear()
    wait_until(lambda: True)
    gc.collect()
    return sys.getallocatedblocks(), Counter(
        (type(w).__name__, type(w.parent()).__name__) for w in QApplication.allWidgets()
    )


def make_lazy_controls(user):
    """Make the controls that are otherwise made on first use, so that they are not taken for a leak."""
    for pane in user.window.workspace.panes:
        kinds = kinds_in(pane.kind.pane)
        for option in {option for kind in kinds for option in kind.options if option.is_prominent}:
            pane.header._place_inline([option], 0)
        pane.header.panel.drop_from(pane.header.options, kinds[0])
        pane.header.panel.close()
    user.window.command_actions.export(KINDS["trellis"])  # so does the Export dialog
    user.rest().window.command_actions.export_dialog.close()


def test_a_short_random_use(user, answers, tmp_path):
    chance = random.Random(1973)
    for step in range(1, 201):
        answers["file"] = tmp_path / "a.trellis"
        act(user, chance, answers, tmp_path)
        if step % 10 == 0:
            assert_shows_a_fresh_result(user)


@pytest.mark.slow
@pytest.mark.timeout(1500)
def test_long_random_use_leaks_nothing(start, answers, tmp_path):
    chance = random.Random(2009)
    footprints = []
    modules = []
    for library in ("sympy", "matplotlib.figure", "fontTools.subset"):  # a late first import would look like a leak
        importlib.import_module(library)
    for actions in (1800, 200):  # the second window goes on from the first, which closes in mid-computation
        user = start()
        for step in range(1, actions + 1):
            answers["file"] = tmp_path / "a.trellis"
            act(user, chance, answers, tmp_path)
            if chance.random() < 0.4:
                user.rest()
            if step % 25 == 0:
                assert_shows_a_fresh_result(user)
            if step % 600 == 0:
                user.command("New")
                make_lazy_controls(user)
                footprints.append(footprint())
                modules.append({name.split(".")[0] for name in sys.modules})
        user.store.set(user.document.with_block(sections=300))
        assert user.window.close()
    # Between the first two footprints, kernels and smaller modules are still being loaded on first use.
    _, (blocks, widgets), (later_blocks, later_widgets) = footprints
    assert (later_widgets - widgets).total() < 5, later_widgets - widgets  # a tooltip may be showing
    assert later_blocks - blocks < 0.02 * blocks, f"newly imported: {modules[2] - modules[1]}"
