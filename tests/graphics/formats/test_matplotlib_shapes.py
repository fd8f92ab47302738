"""matplotlib is given each shape's curve, arrowhead, tint and direction."""

import pytest
from matplotlib.colors import to_hex
from matplotlib.path import Path

from trellisgui.computing.work import Work
from trellisgui.graphics.formats.matplotlib_figure import build_figure
from trellisgui.graphics.formats.printing import prepared
from trellisgui.graphics.settings import FigureSettings
from trellisgui.graphics.shapes.drawing import Drawing, Label, Line, Node
from trellisgui.graphics.text.rich import plain


def test_curves_arrows_tints_and_turned_labels():
    shapes = (
        Line(((0, 1), (12, 3), (24, 15), (36, 7)), curved=True, arrow=True, tint=0.2),
        Node(20, 20, 8, 6, fill="text", tint=0.6),
        Label(5, 20, plain("up"), is_turned=True),
        Label(25, 30, plain("level")),
    )
    (axes,) = build_figure(prepared(Drawing(50, 40, shapes), FigureSettings(style="mono")), Work()).axes
    curve, head, box = axes.patches
    assert list(curve.get_path().codes) == [Path.MOVETO, *[Path.CURVE4] * 3]
    assert tuple(head.get_xy()[0]) == pytest.approx((36, 7))
    colours = curve.get_edgecolor(), head.get_facecolor(), box.get_facecolor(), box.get_edgecolor()
    assert list(map(to_hex, colours)) == ["#cccccc", "#cccccc", "#666666", "#000000"]
    assert [(text.get_text(), text.get_rotation()) for text in axes.texts] == [("up", 90), ("level", 0)]
