"""The controls of a view's options, and the header that holds them."""

from PySide6.QtWidgets import QComboBox, QFormLayout, QLabel, QWidget

from tests.gui.bench import Bench, choose, heard
from tests.views.documents import document
from trellisgui.gui.panes.header import Header
from trellisgui.gui.panes.options import OptionRows, offered
from trellisgui.views.catalogue import KINDS, kinds_in
from trellisgui.views.common.options import Option
from trellisgui.views.error_rates.plot import UNION
from trellisgui.views.error_rates.reference_curves import UNCODED
from trellisgui.views.paths.tree import DEPTH as TREE_DEPTH

DEPTH = Option("depth", "Depth", "", range(2, 9), 3)
SHAPE = Option("shape", "Shape", "", {"round": "Round", "flat": "Flat"}, "flat")
TERMS = Option("terms", "Terms", "", range(1, 50), 12)


def test_rows_follow_a_change_to_as_many_other_options(qtbot):
    bench = Bench(qtbot, document(depth=5))
    form = QFormLayout(bench.show(QWidget()))
    for title in ("Before", "After"):
        form.addRow(title, QLabel())
    rows = OptionRows(form, bench.store, first=1)

    def titles():
        return [form.itemAt(row, QFormLayout.ItemRole.LabelRole).widget().text() for row in range(form.rowCount())]

    rows.put([DEPTH, SHAPE])
    depth = rows.controls["depth"]
    assert titles() == ["Before", "Depth", "Shape", "After"]
    assert (depth.minimum(), depth.value(), depth.maximum(), rows.controls["shape"].currentText()) == (2, 5, 8, "Flat")
    rows.put([DEPTH, SHAPE])
    assert rows.controls["depth"] is depth
    rows.put([SHAPE, TERMS])
    assert (titles(), list(rows.controls)) == (["Before", "Shape", "Terms", "After"], ["shape", "terms"])
    choose(rows.controls["shape"], "round")
    rows.controls["terms"].setValue(7)
    assert dict(bench.document.view.options) == {"depth": 5, "shape": "round", "terms": 7}


def test_an_option_is_offered_only_where_it_matters():
    def keys(text):
        return {option.key for option in offered(KINDS["trellis"], document(text))}

    assert ["punctured" in keys(text) for text in ("(5, 7) punctured by 11;10", "(5, 7)")] == [True, False]


def test_a_switch_is_a_checkbox_and_zero_has_a_word(qtbot):
    bench = Bench(qtbot, document())
    rows = OptionRows(QFormLayout(bench.show(QWidget())), bench.store)
    rows.put([UNION, UNCODED, TREE_DEPTH])
    union, uncoded, depth = rows.controls.values()
    assert (union.isChecked(), uncoded.isChecked(), uncoded.text(), depth.text()) == (
        True,
        False,
        "Uncoded",
        "automatic",
    )
    union.click()
    uncoded.click()
    assert dict(bench.document.view.options) == {"uncoded": "show", "union": "hide"}


def listed(header):
    return [header.views.itemText(index) for index in range(header.views.count())]


def modes(header):
    return [header.modes.tabText(index) for index in range(header.modes.count()) if header.modes.isVisible()]


def test_a_narrow_header_lists_every_view_in_place_of_tabs(qtbot):
    bench = Bench(qtbot, document(side="dual"))
    header = bench.show(Header(bench.context, kinds_in("diagram")))
    chosen = heard(header.chosen)

    def show(name, width):
        header.setFixedWidth(width)
        header.show_view(KINDS[name], bench.document)
        return listed(header)

    assert (show("transitions", 1400), modes(header)) == (["Trellis section"], ["Diagram", "Table"])
    assert (header.modes.currentIndex(), header.views.isVisible(), header.edit.isEnabled()) == (1, False, False)
    assert (show("encoder", 1400), modes(header), header.edit.isEnabled()) == (["Encoder circuit"], [], True)
    show("generator", 1400)
    inline = [box for box in header.findChildren(QComboBox) if box.isVisible() and box is not header.views]
    assert len(inline) == 2 and "dual" in [box.currentData() for box in inline]
    for index in (0, 1):
        header.tabs.setCurrentIndex(index)
    assert chosen == ["transitions", "unrolled"]  # the view last seen under a tab, or else its first
    assert show("tree", 330) == list(dict.fromkeys(kind.view_title for kind in kinds_in("diagram")))
    assert (header.tabs.isVisible(), header.views.currentText()) == (False, "Code tree")
    choose(header.views, "Trellis section")
    show("transitions", 600)
    header.modes.setCurrentIndex(0)
    assert chosen[2:] == ["transitions", "trellis"]
    titles = [kind.title for kind in kinds_in("diagram") if kind.name != "capture"]  # hidden until there is one
    assert (show("comparisons", 330), modes(header)) == (titles, [])
    choose(header.views, "Tail-biting ring")
    assert chosen[4:] == ["ring"]


def test_a_view_that_cannot_apply_is_hidden_unless_it_is_open(qtbot):
    bench = Bench(qtbot, document())
    header = bench.show(Header(bench.context, kinds_in("result")))
    header.setFixedWidth(1400)

    def show(name, shown):
        header.show_view(KINDS[name], shown)
        tabs = [header.tabs.tabText(i) for i in range(header.tabs.count()) if header.tabs.isTabVisible(i)]
        return KINDS["crc"].title in listed(header), "Panels" in tabs

    assert show("enumerator", document()) == (False, False)
    assert show("enumerator", document("elf-152")) == (True, False)
    assert show("crc", document()) == (True, False)
    assert show("panels", document()) == (False, True)
    assert show("enumerator", document(panel_c="encoder")) == (False, True)


def test_the_tabs_hold_at_most_26_views():
    assert len({kind.view_title for kind in KINDS.values() if not kind.has_panels}) <= 26
