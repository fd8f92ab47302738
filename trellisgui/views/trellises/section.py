"""Draws one section of one side's trellis, in the fullest form that suits its room.

From the smallest trellis to the largest, the forms are:

1. a label on each branch (section_on_lines.py);
2. the labels in the margin (section_with_margin.py);
3. a fine texture, with one butterfly enlarged (section_texture.py);
4. an *excerpt*, which has only the branches from a few states, with their labels in the margin;
5. a basis of the branches (section_basis.py), if even one state has too many.

section_forms.py arranges the sections of a code and its dual.

A side is the trellis of the code or of its dual, with the user's names and order of states. A bundle is a list of
parallel branches that is drawn as one line; often it has only one. The fan is the number of branches that leave a
state, qᵏ. A step is one time unit of the encoder before puncturing, so a section of a punctured code has several.
`chosen` is what the user has selected: a state, or a path along which the encoder may be running. The room is the width
and height that the drawing may take. A butterfly is a set of sources and targets in which every source is joined to
every target. A texture is the whole section in fine lines without labels.
"""

from collections.abc import Sequence
from dataclasses import replace

from trellisgui.graphics.shapes.drawing import ROUNDING_SLACK
from trellisgui.graphics.sheet import hint, omission
from trellisgui.views.common.highlighted import Selected
from trellisgui.views.common.shown_trellis import MAX_FAN, ShownTrellis
from trellisgui.views.trellises.section_basis import basis_form
from trellisgui.views.trellises.section_on_lines import section_on_lines
from trellisgui.views.trellises.section_parts import (
    DrawnSection,
    Room,
    above_key,
    bundles_from,
    key_of,
    left_of_key,
    steps_from,
    targets_of,
)
from trellisgui.views.trellises.section_texture import section_as_texture
from trellisgui.views.trellises.section_with_margin import MarginLayout, pitch_for, reading_notes, with_margin

MAX_STATES = 256  # of a section that is drawn whole

_MAX_BRANCHES = 20_000  # of such a section, counting those inside bundles
_MAX_LINES = 1100  # of such a section, if the user wants a label for each
_MAX_TEXTURE_LINES = 4096  # of a section that is drawn as a texture
_MOST_COLUMNS = 16  # labels in a row of the margin
_MOST_COLUMNS_UNASKED = 9  # labels in such a row, where a texture could be drawn instead
_MOST_STATES_IN_MARGIN = 32  # a section with more states is drawn as a texture by default
_ALWAYS_IN_MARGIN = 16  # up to so many states, no pane is too small for the labels, since the screen can zoom
_ALWAYS_IN_MARGIN_ON_PAPER = 8  # up to so many states, no figure is too low for them, though it may be too narrow
_MOST_SHRINKING = 1.35  # by which the screen may shrink a larger section to keep its labels
_MOST_ROWS_ABOVE_KEY = 4  # on the screen, a taller section has its key beside it
_EXCERPT_LINES = 16  # an excerpt takes as many states as have this many lines
_EXCERPT_BRANCHES = 4096  # that those lines may stand for


def _lines_per_state(side: ShownTrellis) -> int:
    return len(bundles_from(side.steps[0], [0]))


def _can_be_whole(side: ShownTrellis, most_lines: int) -> bool:
    """Tell whether the whole section is small enough to be drawn with at most so many lines."""
    trellis = side.steps[0].trellis
    if trellis.states > MAX_STATES or trellis.states * trellis.fan > _MAX_BRANCHES:
        return False
    return trellis.states * _lines_per_state(side) <= most_lines


def _in_margin(side: ShownTrellis, chosen: Selected, sources: Sequence[int], room: Room) -> DrawnSection:
    """Draw the branches from these states with their key. Labels stand in the margin, or are left out if many."""
    notes = []
    is_whole = len(sources) == side.trellis.states
    if not is_whole:
        notes.append(omission(f"Only the branches from {len(sources)} of the {side.size} states are drawn."))
        notes.append(hint("“From state” chooses others."))
    # If the user wants no labels, none are missing.
    has_labels = side.labels == "none" or _lines_per_state(side) <= _MOST_COLUMNS
    if not has_labels:
        side = replace(side, labels="none")
        notes.append(omission("The labels are left out."))
    steps = steps_from(side, chosen, sources)
    rows = max(len(sources), len(targets_of(steps[0])))
    drawing, gap = with_margin(MarginLayout(steps, chosen, sources, pitch_for(rows, room)), room)
    key = key_of(steps[0], chosen, drawing.width)
    if room.is_screen and rows > _MOST_ROWS_ABOVE_KEY and room.width > room.height:
        drawing = left_of_key(drawing, key)
    else:
        drawing = above_key(drawing, key, max(drawing.width, room.width))
    return DrawnSection(drawing, (*notes, *reading_notes(steps[0])), is_whole and has_labels, is_whole, gap)


def _excerpt(side: ShownTrellis, chosen: Selected, room: Room) -> DrawnSection:
    """Draw the branches from a few consecutive states."""
    sources = min(_EXCERPT_LINES // _lines_per_state(side), _EXCERPT_BRANCHES // side.steps[0].trellis.fan)
    return _in_margin(side, chosen, side.window(max(1, sources)), room)


def labelled_section(side: ShownTrellis, chosen: Selected, room: Room) -> DrawnSection:
    """Draw every branch with its label, however tall that is.

    A section that is far too large is cut to an excerpt. If too many lines leave a state, their labels are left out.
    """
    if not _can_be_whole(side, _MAX_LINES):
        return _excerpt(side, chosen, room)
    return section_on_lines(side, chosen, room) or _in_margin(side, chosen, side.window(MAX_STATES), room)


def _suits(section: DrawnSection, states: int, room: Room) -> bool:
    """Tell whether a labelled section of so many states can be read in the room."""
    drawing = section.drawing
    if room.is_screen:
        return states <= _ALWAYS_IN_MARGIN or drawing.height <= _MOST_SHRINKING * room.height
    is_low_enough = states <= _ALWAYS_IN_MARGIN_ON_PAPER or drawing.height <= room.height + ROUNDING_SLACK
    return is_low_enough and drawing.width <= room.width + ROUNDING_SLACK


def fitted_section(side: ShownTrellis, chosen: Selected, room: Room) -> DrawnSection:
    """Draw the section in the first of the five forms that suits its size and this room.

    Only the labelled forms and the excerpt are measured against the room. The others are chosen by size alone.
    """
    states = side.trellis.states
    if side.steps[0].trellis.fan > MAX_FAN:
        return basis_form(side, chosen, room.width)
    lines_per_state = _lines_per_state(side)
    if states <= _MOST_STATES_IN_MARGIN and lines_per_state <= _MOST_COLUMNS_UNASKED:
        section = labelled_section(side, chosen, room)
        if _suits(section, states, room) or states <= 2:  # so few states make no texture
            return section
    if _can_be_whole(side, _MAX_TEXTURE_LINES):
        return section_as_texture(side, chosen, room)
    if lines_per_state <= _MOST_COLUMNS:
        section = _excerpt(side, chosen, room)
        # An excerpt counts as a section of one state, so that only its width can rule it out.
        if _suits(section, states=1, room=room):
            return section
    return basis_form(side, chosen, room.width)
