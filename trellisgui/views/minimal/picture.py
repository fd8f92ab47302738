"""Puts together the picture of one minimal trellis, or of a code's and its dual's, so that it fits the page.

From the top, a picture has the generator of least spans, the trellis and its numbers of states. One legend serves all
the pictures. A Scene (scene.py) says what one picture shows. The Page is the room for the figure, on paper or in a pane
of the window. Lengths are in points.
"""

from collections.abc import Sequence
from dataclasses import replace

from trellisgui.graphics.page import PANEL_GAP, Page
from trellisgui.graphics.shapes.drawing import TINY, Drawing, Node, framed, stacked
from trellisgui.graphics.text.metrics import width_of
from trellisgui.graphics.text.rich import math_text
from trellisgui.views.minimal.default_cuts import MOST_CLEAR_STATES
from trellisgui.views.minimal.generator_shapes import HEADING_X, generator_shapes
from trellisgui.views.minimal.handles import with_handles
from trellisgui.views.minimal.layout import LINE_HEIGHT, Layout, greatest_trellis_height, laid_out
from trellisgui.views.minimal.margins import lines_above, lines_below, margin_shapes, profile_heading, section_rules
from trellisgui.views.minimal.scene import Scene
from trellisgui.views.minimal.trellis_shapes import DrawnTrellis, drawn_trellis
from trellisgui.views.paths.strip_key import key_height, key_lines

_SIDE_MARGINS = 8.0  # for the frame, the last number of a line, and TeX's wider typeface
_NARROW_HEADINGS = 24.0  # the width that the headings usually take
_STYLES_HEIGHT = 27.0  # kept for the frame and for two lines of the legend
_STYLES_HEIGHT_ON_SCREEN = 17.0
_CAPTION_HEIGHT = 22.0  # under each of two pictures
_LEAST_COLUMN_IN_A_ROW = 16.0  # on upright paper, two pictures stand side by side if a symbol has this much width

# A pane can zoom out. So on the screen a picture takes these heights, as far as its text stays readable.
_LEAST_ROW = 8.0  # of the generator
_LEAST_PITCH = 4.5  # from one state to the next, until the trellis has the ample height
_LEAST_TRELLIS = 56.0
_AMPLE_TRELLIS = 110.0
_LEAST_BAR = 2.5  # a row that shows only its span
_MOST_ROWS_ZOOMED_FOR = 8  # more rows would make all text too small, so they show only their spans
_LINES_KEPT = 3  # of numbers, so that the line which joined sections add has its room already
_MOST_LINES = 4  # of numbers, above and below together


def _steady_frame(scene: Scene, layout: Layout, headings: float, height: float) -> Node:
    """Return an invisible box that holds the picture with any sections, so that a click does not move it."""
    left = HEADING_X - headings
    height = min(height, layout.trellis_top + greatest_trellis_height(scene) + _MOST_LINES * LINE_HEIGHT)
    height += LINE_HEIGHT / 2  # the last line of numbers hangs a little below its room
    return Node((left + layout.width) / 2, height / 2 - LINE_HEIGHT, layout.width - left, height, outline=None)


def _picture(scene: Scene, width: float, height: float, beside: Sequence[Scene]) -> tuple[Drawing, DrawnTrellis]:
    """Draw one scene in this room, without its legend, and with its trellis level with those `beside` it."""
    width += HEADING_X - _SIDE_MARGINS
    headings = width_of(profile_heading(scene), TINY) if scene.has_handles else _NARROW_HEADINGS
    for _ in range(2):  # a wide heading narrows the columns, which can change the lines of numbers
        column = (width - headings) / scene.trellis.length
        lines = lines_above(scene, column) + lines_below(scene, column)
        headings = max(headings, *(width_of(line.heading, TINY) for line in lines))
    line_count = max(len(lines), _LINES_KEPT) if scene.has_handles else len(lines)
    layout = laid_out(scene, width - headings, height - LINE_HEIGHT * line_count, beside)
    trellis = drawn_trellis(scene, layout)
    shapes = [*generator_shapes(scene, layout), *section_rules(scene, layout), *trellis.shapes]
    if scene.has_handles:
        shapes.insert(0, _steady_frame(scene, layout, headings, height))
    last_line = lines[-1]
    if last_line.part == "dimensions" and not set(last_line.numbers) <= set(scene.sectioned.cuts):
        trellis = trellis._replace(has_full_profile=True)
    return framed(with_handles(shapes + margin_shapes(scene, layout), scene, layout)), trellis


def _stand_in_a_row(scenes: Sequence[Scene], page: Page) -> bool:
    """Tell whether two pictures stand side by side, and not one above the other."""
    if page.width is None:
        return True
    columns = (page.width - PANEL_GAP) / 2 - _NARROW_HEADINGS - _SIDE_MARGINS + HEADING_X
    return page.width > page.size[1] or columns / scenes[0].trellis.length >= _LEAST_COLUMN_IN_A_ROW


def _height_on_screen(scenes: Sequence[Scene]) -> float:
    """Return the height that a picture needs in a pane. It does not depend on the sections or on the selection."""
    rows = max(len(scene.trellis.rows) for scene in scenes)
    states = min(scenes[0].most_states_at_any_depth, MOST_CLEAR_STATES)
    trellis = min(max(_LEAST_TRELLIS, _LEAST_PITCH * states), _AMPLE_TRELLIS)
    if not scenes[0].has_row_symbols:
        return _LEAST_BAR * rows + _LEAST_TRELLIS + _LINES_KEPT * LINE_HEIGHT
    return _LEAST_ROW * rows + trellis + _LINES_KEPT * LINE_HEIGHT


def _room_for_each(scenes: Sequence[Scene], page: Page, width: float, height: float) -> tuple[float, float]:
    """Share this room among the pictures."""
    if len(scenes) > 1:
        if _stand_in_a_row(scenes, page):
            width = (width - PANEL_GAP) / 2
        else:
            height /= 2
        height -= _CAPTION_HEIGHT
    if page.is_screen:
        needed = min(_height_on_screen(scenes), height + page.size[1] - page.room[1])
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
    has_many_rows = max(len(scene.trellis.rows) for scene in scenes) > _MOST_ROWS_ZOOMED_FOR
    if page.is_screen and has_many_rows and _height_on_screen(scenes) > height:
        scenes = [replace(scene, has_row_symbols=False) for scene in scenes]
    room = _room_for_each(scenes, page, width, height)
    panels = []
    trellises = []
    for scene in scenes:
        drawing, trellis = _picture(scene, *room, beside=scenes if _stand_in_a_row(scenes, page) else ())
        name = math_text("C^⊥" if scene.dual else "C")
        panels.append((drawing, name if scene.dual or len(scenes) > 1 else ()))
        trellises.append(trellis)
    styles = max((trellis.styles for trellis in trellises), key=len)
    return stacked([page.arranged(panels), *key_lines(styles, words, width)], gap=2), trellises
