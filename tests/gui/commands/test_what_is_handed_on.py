"""Commands hand on the right view, format and warnings."""

from unittest.mock import MagicMock, Mock, call

import pytest
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication

from tests.gui.bench import Bench
from tests.views.documents import document
from trellisgui.document.saving import save_document
from trellisgui.gui.commands import copying
from trellisgui.gui.commands.actions import Actions
from trellisgui.gui.commands.files import Files
from trellisgui.gui.commands.menus import Command
from trellisgui.gui.commands.table import CommandTable
from trellisgui.views.catalogue import KINDS
from trellisgui.views.export.files import Exported, TableText


@pytest.mark.parametrize(("width", "dpi"), [(2, 600), (8, 300)])
def test_a_copy_is_at_most_2400_pixels_wide_and_brings_its_warnings(qtbot, monkeypatch, width, dpi):
    export = Mock(return_value=[Exported(b"", ("Dense.",))] * 2)
    monkeypatch.setattr(copying, "export_figure", export)
    monkeypatch.setattr(copying, "from_png", lambda _: QImage())
    monkeypatch.setattr(copying, "table_text", lambda _, __, ending, ___: TableText(ending, ("Cut.",), ()))
    bench = Bench(qtbot, document(figure={"width": width, "dpi": 600}))
    copier = copying.Copier(bench.window, bench.context)
    copier.figure(KINDS["spectrum"])
    bench.rest()
    copier.table(KINDS["spectrum"], "md")
    assert (bench.rest().doubts, QApplication.clipboard().text()) == ([("Dense.",), ("Cut.",)], "md")
    assert export.call_args.args[0].figure.dpi == dpi
    QApplication.clipboard().clear()


def test_an_ignored_option_of_a_file_is_a_doubt(qtbot, tmp_path):
    save_document(document(flavour="sweet"), tmp_path / "a.trellis")
    bench = Bench(qtbot)
    files = Files(bench.window, bench.context, None, None)
    files.open(tmp_path / "a.trellis")
    ((doubt,),) = bench.rest().doubts
    assert files.close() and doubt.startswith("No view has the option") and "flavour" in doubt


def test_a_new_budget_rebuilds_both_panes(qtbot):
    bench = Bench(qtbot)
    panes = [Mock(), Mock()]
    Actions(bench.window, bench.context, Mock(panes=panes), None).set_budget(2)
    assert [pane.builder.retry.call_count for pane in panes] == [1, 1]


def test_the_menus_act_on_the_active_pane_and_open_unsaved_work_as_a_copy(qtbot, tmp_path):
    bench = Bench(qtbot)
    workspace, files = MagicMock(), Mock()
    table = CommandTable(bench.window, bench.context, workspace, files, Mock(), Mock(), Mock())
    workspace.results.kind = KINDS["spectrum"]
    for active, copied in (("transitions", "transitions"), ("encoder", "spectrum")):
        workspace.active.kind = KINDS[active]
        assert table._view_with_table() is KINDS[copied]

    entries = [*table._edit_menu().entries, *table._view_menu().entries]
    commands = {entry.text: entry for entry in entries if isinstance(entry, Command)}
    for text in ("Zoom &in", "Zoom &out", "One step &back"):
        commands[text].run()
    assert workspace.active.zoom.call_args_list == [call(1.25), call(0.8)]
    workspace.diagrams.run.assert_called_once_with(by=-1)

    files.recovery.earlier.return_value = [(tmp_path / "work-1.trellis", 1e9)]
    table._recent()[-1].run()
    files.open.assert_called_once_with(tmp_path / "work-1.trellis", is_copy=True)
