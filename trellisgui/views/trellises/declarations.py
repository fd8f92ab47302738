"""Declares the views of one trellis section: its drawing, and its table of transitions.

Each `Kind` (see common/declaration.py) gives a view's place in the window, the function that builds it, and its
options. Its `inputs` are the parts of the document (the user's codes and settings) that it reads. A view that
`spells_outputs` writes out code symbols, so it gets a note if the code inverts some outputs.
"""

from trellisgui.views.common.declaration import Kind, Mode, is_convolutional
from trellisgui.views.common.inputs import Input
from trellisgui.views.common.options import (
    AUTO_SIDE,
    LABELS,
    ONE_SIDE,
    PUNCTURED,
    STATE_OPTIONS,
)
from trellisgui.views.common.steps import ENCODER_STEPS
from trellisgui.views.trellises.section_forms import SECTION_FORM
from trellisgui.views.trellises.section_with_hwam import section_sheet
from trellisgui.views.trellises.transitions import transitions_sheet

VIEWS = (
    Kind(
        name="trellis",
        pane="diagram",
        applies=is_convolutional,
        tab="Trellis",
        title="Trellis section",
        tip="One step of the encoder: its states, and a branch for each input",
        build=section_sheet,
        inputs=Input.AS_ENTERED | Input.OTHER_CODES | Input.SELECTION,
        options=(AUTO_SIDE, SECTION_FORM, LABELS, PUNCTURED, *STATE_OPTIONS),
        figure="drawing",
        has_table=False,
        spells_outputs=True,
        mode=Mode("Trellis section", "Diagram"),
        steps=ENCODER_STEPS,
    ),
    Kind(
        name="transitions",
        pane="diagram",
        applies=is_convolutional,
        tab="Trellis",
        title="Table of transitions",
        tip="The output and the next state for each state and input",
        build=transitions_sheet,
        inputs=Input.AS_ENTERED | Input.SELECTION,
        options=(ONE_SIDE, PUNCTURED, *STATE_OPTIONS),
        figure=None,
        spells_outputs=True,
        mode=Mode("Trellis section", "Table"),
        steps=ENCODER_STEPS,
    ),
)
