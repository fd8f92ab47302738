"""Writes the sentences that go with a picture of a minimal trellis, on the screen and in its caption.

A remark is such a routine sentence. A Scene (scene.py) holds what the picture of the code or of its dual shows. The
*cuts* are the depths that bound the sections, and the *profile* is the number of states at each depth.
"""

from collections.abc import Sequence
from itertools import pairwise

from trellisgui.codes.block import BlockCode
from trellisgui.graphics.page import Page
from trellisgui.graphics.sheet import Note, remark
from trellisgui.graphics.table import brief_markup
from trellisgui.graphics.text.rich import rich
from trellisgui.views.minimal.ring_size import ring_remark, smaller_ring
from trellisgui.views.minimal.scene import Scene
from trellisgui.views.minimal.trellis_shapes import DrawnTrellis
from trellisgui.views.trellises.notation_remarks import field_remarks

_MOST_NAMED_ROWS = 6


def _tail_biting_remarks(block: BlockCode, scene: Scene) -> list[Note]:
    """Explain why a tail-biting code has more states here than on its ring."""
    on_ring = smaller_ring(block, scene.trellis)
    if not on_ring or not scene.encoder_section:
        return []
    sectioned = scene.sectioned
    at_boundaries = max(map(sectioned.states, range(0, block.length, scene.encoder_section)))
    rules = " (vertical lines)" if scene.encoder_section > 1 else ""
    inside = f", and {sectioned.most_states:,} inside a section" if sectioned.most_states > at_boundaries else ""
    sizes = f"At the boundaries of the encoder's sections{rules} there are up to {at_boundaries:,} states{inside}."
    return [remark(sizes), ring_remark(on_ring)]


def structure_remarks(block: BlockCode, scenes: Sequence[Scene], trellises: Sequence[DrawnTrellis]) -> list[Note]:
    """Point out what the picture teaches: equal profiles, hidden depths, subtrellises and the cost of tail-biting."""
    sectioned = scenes[0].sectioned
    notes = []
    if len(scenes) > 1:
        notes.append(remark("A code and its dual have the same number of states at every depth."))
    most = max(map(sectioned.states, range(sectioned.trellis.length + 1)))
    if trellises[0].has_full_profile:
        level = "bit" if sectioned.trellis.field.order == 2 else "symbol"
        size = f"up to ${brief_markup(most)}$ states" if most > 1 else "one state"
        notes.append(remark(f"The bottom line is the profile of the {level}-level trellis, which has {size}."))
    elif most > sectioned.most_states:
        notes.append(remark(f"Inside the sections there are up to ${brief_markup(most)}$ states."))
    if len(scenes) == 1 and 1 < sectioned.subtrellises < sectioned.most_states:
        notes.append(
            remark(f"The trellis consists of {sectioned.subtrellises} subtrellises that meet only at its ends.")
        )
    return notes + _tail_biting_remarks(block, scenes[0])


def rows_note(scenes: Sequence[Scene]) -> Note:
    """Say on the screen what the rows above the trellis are, since they are seldom those that the user entered."""
    q = scenes[0].trellis.field.order
    matrices = " and ".join("$H$" if scene.dual else "$G$" for scene in scenes)
    effect = "doubles its states" if q == 2 else f"multiplies its states by {q}"
    form = "trellis-oriented (minimal-span) form"
    return Note(rich(f"The rows are {matrices} in {form}. Each shaded span that crosses a depth {effect}."))


def _inner_row_names(scenes: Sequence[Scene]) -> str:
    """Name, in parentheses, the rows that lie inside a section. The text is empty if they are many."""
    names = [
        f"${scene.row_name(row)}$"
        for scene in scenes
        for section in scene.sectioned.sections
        for row in section.inner_rows.tolist()
    ]
    return f" ({', '.join(names)})" if len(names) <= _MOST_NAMED_ROWS else ""


def symbol_remarks(scenes: Sequence[Scene], trellises: Sequence[DrawnTrellis], page: Page) -> list[Note]:
    """Say how to read the symbols from the picture. On the screen, pointing at a branch tells them."""
    is_silent = any(trellis.has_silent_sections for trellis in trellises)
    if page.is_screen:
        return [Note(rich("Where labels do not fit, point at a branch to read its symbols."))] if is_silent else []
    notes = [remark("A state holds the coefficients of the rows whose shaded spans cross that depth.")]
    parallel = {scene.sectioned.parallel(*ends) for scene in scenes for ends in pairwise(scene.sectioned.cuts)}
    if len(parallel) == 1 and parallel != {1}:
        notes.append(remark(f"Joined states have ${brief_markup(max(parallel))}$ parallel branches between them."))
    elif len(parallel) > 1:
        notes.append(remark("Under each section is the number of parallel branches that join two of its states."))
    if any(trellis.has_shortened_labels for trellis in trellises):
        others = "The others are found by adding the rows that lie inside the section."
        notes.append(remark(f"A label gives one of the parallel branches. {others}"))
    if is_silent:
        selected = "the section's symbols of the sum of the rows that its two states select"
        if parallel == {1}:
            notes.append(remark(f"An unlabelled branch carries {selected}."))
        else:
            inner = f"any combination of the rows that lie inside the section{_inner_row_names(scenes)}"
            line = "An unlabelled line stands for all its parallel branches"
            notes.append(remark(f"{line}, which carry {selected}, plus {inner}."))
    return notes + field_remarks(scenes[0].trellis.field, page)
