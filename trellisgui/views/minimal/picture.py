"""Puts together the picture of one minimal trellis, or of a code's and its dual's, so that it fits the page.

From the top, a picture has the generator of least spans, the trellis and its numbers of states. One legend serves all
the pictures. A Scene (scene.py) says what one picture shows. The Page is the room for the figure, on paper or in a pane
of the window. Lengths are in points.
"""

from collections.abc import Sequence

from trellisgui.graphics.page import PANEL_GAP, Page
from trellisgui.graphics.shapes.drawing import TINY, Drawing, framed, stacked
from trellisgui.graphics.text.metrics import width_of
from trellisgui.graphics.text.rich import math_text
from trellisgui.views.minimal.generator_shapes import HEADING_X, generator_shapes
from trellisgui.views.minimal.handles import with_handles
from trellisgui.views.minimal.layout import LINE_HEIGHT, laid_out
from trellisgui.views.minimal.margins import lines_above, lines_below, margin_shapes, section_rules
from trellisgui.views.minimal.scene import Scene
from trellisgui.views.minimal.trellis_shapes import DrawnTrellis, drawn_trellis
from trellisgui.views.paths.strip_key import key_height, key_lines

_SIDE_MARGINS = 8.0  # for the frame, the last number of a line, and TeX's wider typeface
_NARROW_HEADINGS = 24.0  # the width that the headings usually take
_STYLES_HEIGHT = 27.0  # kept for the frame and for two lines of the legend
_STYLES_HEIGHT_ON_SCREEN = 17.0
_CAPTION_HEIGHT = 22.0  # under each of two pictures
_LEAST_COLUMN_IN_A_ROW = 10.0  # on paper, two pictures stand side by side if their symbols have this much width
_HEIGHT_PER_ROW_ON_SCREEN = 13.0  # a pane can zoom, so it lets a picture be tall enough for the generator's symbols
_TALLEST_ON_SCREEN = 320.0


def _picture(scene: Scene, width: float, height: float) -> tuple[Drawing, DrawnTrellis]:
    """Draw one scene, without its legend, in this room."""
    width += HEADING_X - _SIDE_MARGINS
    headings = _NARROW_HEADINGS
    for _ in range(2):  # a wide heading narrows the columns, which can change the lines of numbers
        column = (width - headings) / scene.trellis.length
        lines = lines_above(scene, column) + lines_below(scene, column)
        headings = max(headings, *(width_of(line.heading, TINY) for line in lines))
    layout = laid_out(scene, width - headings, height - LINE_HEIGHT * len(lines))
    trellis = drawn_trellis(scene, layout)
    shapes = [*section_rules(scene, layout), *generator_shapes(scene, layout), *trellis.shapes]
    return framed(with_handles(shapes + margin_shapes(scene, layout), scene, layout)), trellis


def _room_for_each(scenes: Sequence[Scene], page: Page, width: float, height: float) -> tuple[float, float]:
    """Share the room among the pictures, side by side or one above the other."""
    if len(scenes) > 1:
        half = (width - PANEL_GAP) / 2
        column = (half - _NARROW_HEADINGS - _SIDE_MARGINS + HEADING_X) / scenes[0].trellis.length
        if page.is_screen or column >= _LEAST_COLUMN_IN_A_ROW:
            width = half
        else:
            height /= 2
        height -= _CAPTION_HEIGHT
    if page.is_screen:
        rows = max(len(scene.trellis.rows) for scene in scenes)
        needed = min(_TALLEST_ON_SCREEN, _HEIGHT_PER_ROW_ON_SCREEN * rows + 4 * LINE_HEIGHT)
        if needed > height:
            return width * needed / height, needed
    return width, height


def figure_of(scenes: Sequence[Scene], page: Page) -> tuple[Drawing, list[DrawnTrellis]]:
    """Return the whole figure, and the drawn trellises, which tell what its caption must explain."""
    width, height = page.room if page.is_screen else page.size
    words = [word.band.key_entry() for scene in scenes for word in scene.words]
    if page.is_screen and len(words) == 1:  # the notes describe a lone word
        words = []
    height -= key_height(words, width) + (_STYLES_HEIGHT_ON_SCREEN if page.is_screen else _STYLES_HEIGHT)
    room = _room_for_each(scenes, page, width, height)
    panels = []
    trellises = []
    for scene in scenes:
        drawing, trellis = _picture(scene, *room)
        name = math_text("C^⊥" if scene.dual else "C") if scene.dual or len(scenes) > 1 else ()
        panels.append((drawing, name))
        trellises.append(trellis)
    styles = max((trellis.styles for trellis in trellises), key=len)
    return stacked([page.arranged(panels), *key_lines(styles, words, width)], gap=2), trellises
