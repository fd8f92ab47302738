"""Declares the choice between a minimal trellis and its state profile, and shows the profile of one that is too large.

The profile is the dimension of the state space at each depth. A Scene (scene.py) holds what the picture of the current
code or of its dual would show. A Sheet holds a view's figure, table and notes, and the Page is the room for it.
"""

from collections.abc import Sequence
from dataclasses import replace

from trellisgui.computing.work import Work
from trellisgui.document.document import Document
from trellisgui.errors import CodeError
from trellisgui.graphics.page import Page
from trellisgui.graphics.sheet import Note, Sheet
from trellisgui.graphics.text.rich import as_text, plain, rich
from trellisgui.views.common.options import form
from trellisgui.views.common.shown_codes import compared_codes
from trellisgui.views.minimal.arrangement import order_notes
from trellisgui.views.minimal.handles import ARRANGING_HINT
from trellisgui.views.minimal.profile import profile_sheet, states_markup
from trellisgui.views.minimal.profile_drawing import profile_drawing
from trellisgui.views.minimal.scene import Scene

MINIMAL_FORM = replace(
    form("minimal_form", {}),
    tip="The trellis, or the plot of its number of states at each depth, which also compares the listed codes",
    choices={"auto": "Trellis if it fits", "trellis": "Trellis only", "profile": "State profile"},
    tabs=(("auto", "Trellis"), ("profile", "State profile")),
)

_MOST_COLUMNS = 128  # narrower columns could not be dragged


def too_large_sheet(document: Document, scenes: Sequence[Scene], page: Page, work: Work) -> Sheet:
    """Show the profile in place of a trellis that cannot be drawn, or refuse if the user has asked for the trellis.

    On the screen, a single code keeps its generator above the profile, so that its symbols can still be reordered.
    """
    scene = scenes[0]
    states = states_markup(scene.trellis, max(scene.trellis.state_dimensions[cut] for cut in scene.sectioned.cuts))
    sections = len(scene.sectioned.cuts) - 1
    reason = f"With {sections:,} sections and up to {states} states, the trellis is too large to draw."
    if MINIMAL_FORM.of(document) == "trellis":
        raise CodeError(f"{as_text(rich(reason))} Choose other sections, or the form “profile”.")
    sheet = profile_sheet(document, page, work)
    if len(compared_codes(document)) > 1:
        return replace(sheet, notes=(*sheet.notes, Note(plain(f"{document.listed.title}: ") + rich(reason))))
    if page.is_screen and len(scenes) == 1 and scene.trellis.length <= _MOST_COLUMNS:
        notes = (Note(rich(f"{reason} Its state profile is shown.")), ARRANGING_HINT)
        return Sheet(profile_drawing(scene, page), notes=(*order_notes(scene.arrangement), *notes))
    return replace(sheet, notes=(Note(rich(reason)), *sheet.notes))
