"""When there is a minimap, where it stands, and what it shows."""

import pytest
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QImage, QTransform

from trellisgui.gui.rendering.minimap import minimap_box, overview_in, to_minimap

CANVAS = QRectF(0, 0, 600, 300)


@pytest.mark.parametrize(
    ("size", "box"),
    [((604, 304), None), ((750, 250), (442, 242, 150, 50)), ((200, 400), (542, 192, 50, 100))],
)
def test_a_drawing_that_passes_the_edge_gets_a_minimap_of_its_own_proportions(size, box):
    drawing = QRectF(0, 0, *size)
    found = minimap_box(drawing, QTransform(), CANVAS)
    assert found == (box and QRectF(*box))
    if found:
        assert to_minimap(drawing, found).mapRect(drawing) == found


def test_the_overview_is_cut_out_in_the_pixels_of_a_dense_screen():
    image = QImage(100, 80, QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(2)
    image.fill(QColor("white"))
    image.setPixelColor(10, 14, QColor("red"))
    overview = overview_in(image, QRectF(0, 0, 10, 4), QTransform(3, 0, 0, 3, 5, 7))
    assert (overview.size().toTuple(), overview.pixelColor(0, 0).name()) == ((60, 24), "#ff0000")
