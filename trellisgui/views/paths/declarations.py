"""Declares the views of paths: the unrolled trellis, the tail-biting ring and the code tree.

A view is one way to look at a code. Each `Kind` (see common/declaration.py) gives a view's name on the command line,
its place in the window, the function that builds it, and its options. Its `inputs` are the parts of the document (the
user's codes and settings) that it reads.
"""

from trellisgui.codes.termination import TAIL_BITING
from trellisgui.document.document import Document
from trellisgui.views.common.declaration import Kind, Mode, is_convolutional
from trellisgui.views.common.inputs import Input
from trellisgui.views.common.options import (
    LABELS,
    ONE_SIDE,
    PUNCTURED,
    STATE_NAMES,
    STATE_OPTIONS,
    STATE_ORDER,
    UP_TO,
)
from trellisgui.views.common.steps import ENCODER_STEPS
from trellisgui.views.paths.ring import ring_sheet
from trellisgui.views.paths.tree import DEPTH, tree_sheet
from trellisgui.views.paths.unrolled import UNROLLED_FORM, UNROLLED_LABELS, unrolled_sheet


def _unstated_when_unrolled(document: Document) -> Input:
    """Return the settings that the unrolled trellis's caption must not state, because they play no part in it.

    Error events and catastrophic loops belong to the unterminated code. A picture of those alone depends neither on the
    number of sections N, nor on the termination, nor on a CRC.
    """
    form = UNROLLED_FORM.of(document)
    picks = (*document.selection.kept, document.selection)  # the paths kept for comparison, and the present one
    shows_words = form == "words" or (form == "auto" and UP_TO.of(document) > 0)
    if form == "events" or (all(pick.kind in ("event", "loop") for pick in picks) and not shows_words):
        return Input.SECTIONS | Input.TERMINATION | Input.CRC
    return Input.NONE


def _unstated_on_ring(document: Document) -> Input:
    """Keep any other termination out of the caption of a ring, which is always tail-biting."""
    return Input.NONE if document.termination == TAIL_BITING else Input.TERMINATION


VIEWS = (
    Kind(
        name="unrolled",
        pane="diagram",
        applies=is_convolutional,
        tab="Paths",
        title="Unrolled trellis",
        tip="N sections in a row, with the paths that the termination allows",
        build=unrolled_sheet,
        is_cut=lambda _: False,  # the maximum weight only limits the search for light paths
        inputs=Input.BLOCK_WITH_CRC | Input.MAX_WEIGHT | Input.SELECTION,
        unstated=_unstated_when_unrolled,
        options=(UNROLLED_FORM, UP_TO, ONE_SIDE, UNROLLED_LABELS, PUNCTURED, *STATE_OPTIONS),
        figure="drawing",
        has_table=False,
        spells_outputs=True,
        mode=Mode("N sections", "Row"),
        steps=ENCODER_STEPS,
    ),
    Kind(
        name="ring",
        pane="diagram",
        applies=is_convolutional,
        tab="Paths",
        title="Tail-biting ring",
        tip="N sections bent into a ring, on which every codeword is a closed path",
        build=ring_sheet,
        unstated=_unstated_on_ring,
        inputs=Input.BLOCK_WITH_CRC | Input.SELECTION,
        options=(UP_TO, ONE_SIDE, PUNCTURED, STATE_NAMES, STATE_ORDER),
        figure="drawing",
        has_table=False,
        spells_outputs=True,
        mode=Mode("N sections", "Ring"),
        steps=ENCODER_STEPS,
    ),
    Kind(
        name="tree",
        pane="diagram",
        applies=is_convolutional,
        tab="Paths",
        title="Code tree",
        tip="Every input from one state, with the output on each branch",
        build=tree_sheet,
        inputs=Input.AS_ENTERED | Input.SELECTION,
        options=(DEPTH, ONE_SIDE, LABELS, PUNCTURED, STATE_NAMES, STATE_ORDER),
        figure="drawing",
        has_table=False,
        spells_outputs=True,
        steps=ENCODER_STEPS,
    ),
)
