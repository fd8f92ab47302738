"""Writes the sentences that go with a picture of a minimal trellis, on the screen and in its caption.

A remark is such a routine sentence. A Scene (scene.py) holds what the picture of the code or of its dual shows. The
*cuts* are the depths that bound the sections, and the *profile* is the number of states at each depth.
"""

from collections.abc import Sequence
from itertools import pairwise

from trellisgui.codes.block import BlockCode
from trellisgui.codes.minimal import trellis_of
from trellisgui.graphics.page import Page
from trellisgui.graphics.sheet import Note, remark
from trellisgui.graphics.table import brief_markup
from trellisgui.views.minimal.scene import Scene
from trellisgui.views.minimal.trellis_shapes import DrawnTrellis
from trellisgui.views.trellises.notation_remarks import field_remarks


def _tail_biting_remarks(block: BlockCode, scene: Scene) -> list[Note]:
    """Explain why a tail-biting code has more states between its encoder's sections here than on its ring."""
    if block.termination.end != "same" or not scene.encoder_section or not block.keeps_every_path:
        return []
    on_ring = trellis_of(block.code).states
    most = max(map(scene.sectioned.states, range(0, block.length, scene.encoder_section)))
    if most <= on_ring:
        return []
    return [
        remark(
            f"Between the encoder's sections there are up to {most:,} states, against {on_ring:,} on the tail-biting "
            "ring, because a path must also remember the state in which it began."
        )
    ]


def structure_remarks(block: BlockCode, scenes: Sequence[Scene]) -> list[Note]:
    """Point out what the picture teaches: equal profiles, hidden depths, subtrellises and the cost of tail-biting."""
    sectioned = scenes[0].sectioned
    notes = []
    if len(scenes) > 1:
        notes.append(remark("A code and its dual have the same number of states at every depth."))
    most = max(map(sectioned.states, range(sectioned.trellis.length + 1)))
    if most > sectioned.most_states:
        notes.append(remark(f"Inside the sections there are up to ${brief_markup(most)}$ states."))
    if len(scenes) == 1 and 1 < sectioned.subtrellises < sectioned.most_states:
        notes.append(remark(f"The trellis consists of {sectioned.subtrellises} parallel subtrellises."))
    return notes + _tail_biting_remarks(block, scenes[0])


def symbol_remarks(scenes: Sequence[Scene], trellises: Sequence[DrawnTrellis], page: Page) -> list[Note]:
    """Say how to read the symbols from the picture. On the screen, pointing at a branch tells them."""
    if page.is_screen:
        return []
    notes = [remark("Each row's span is shaded, and a state is the coefficients of the rows that span its depth.")]
    sectioneds = [scene.sectioned for scene in scenes]
    parallel = {each.parallel(*ends) for each in sectioneds for ends in pairwise(each.cuts)}
    if len(parallel) == 1 and parallel != {1}:
        notes.append(remark(f"States are joined by ${brief_markup(max(parallel))}$ parallel branches."))
    elif len(parallel) > 1:
        notes.append(remark("Under each section is the number of parallel branches that join two of its states."))
    if any(trellis.has_shortened_labels for trellis in trellises):
        notes.append(remark("A label gives one of them; adding the rows that lie inside the section gives the others."))
    if any(trellis.has_silent_sections for trellis in trellises):
        notes.append(remark("An unlabelled branch carries the symbols of the sum of rows that its two states select."))
    return notes + field_remarks(scenes[0].trellis.field, page)
