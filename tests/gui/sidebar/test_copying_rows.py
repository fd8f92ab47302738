"""Which row is copied when a code is added."""

from tests.gui.bench import Bench
from tests.views.documents import beside, document
from trellisgui.gui.sidebar.panel import Sidebar


def test_a_rows_button_copies_that_row_and_the_sidebars_the_current_one(qtbot):
    bench = Bench(qtbot, beside(document("5, 7"), document("13, 17")))
    sidebar = bench.show(Sidebar(bench.context, [], lambda: None))
    sidebar.rows[1].duplicate.click()
    sidebar.add.click()
    assert [listed.text for listed in bench.document.codes] == ["5, 7", "13, 17", "13, 17", "13, 17"]
