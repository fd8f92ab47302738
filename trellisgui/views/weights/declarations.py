"""Declare the views of the weights of a terminated code, for `views/catalogue.py` to list.

A view is one table or figure that the window can show and the command line can export. A `Kind` declares it. `name` is
what the command line calls it, `pane` and `tab` give its place in the window, and `tip` is its tooltip. `build` makes
it, and `options` are its settings. A side, in an option's name, is the code or its dual. The window offers Kinds whose
`mode` has the same title as one view, with a switch.

The figure is a plot by default, a diagram with `figure="drawing"`, and absent with `figure=None`. `build_table` makes a
table that is needed only for an export. `spells_outputs` says that the view writes out code symbols, and so needs a
note if the encoder inverts an output. `unstated` gives the settings that its caption leaves out.

`inputs` are not an encoder's inputs, but what the view reads of the user's settings besides the current code. BLOCK is
the number of sections N, the termination, and the choice between the minimal and the entered trellis. ENUMERATORS adds
MAX_WEIGHT, at which counting stops, and OTHER_CODES, the rest of the list of codes. SELECTED_WEIGHT is a weight that
the user has clicked, and SELECTED_WORD one word of that weight. A view that reads no CRC shows the inner code, which is
the code without its outer CRC.
"""

from trellisgui.views.common.declaration import Kind, Mode, is_convolutional, lists_convolutional
from trellisgui.views.common.inputs import Input
from trellisgui.views.common.options import AUTO_SIDE, ONE_SIDE, STATE_NAMES, STATE_ORDER
from trellisgui.views.weights.closed_forms import closed_forms_sheet
from trellisgui.views.weights.crc_removal import REMOVED, removal_sheet
from trellisgui.views.weights.growth_rate import growth_sheet, unstated_in_growth
from trellisgui.views.weights.input_output import input_output_sheet
from trellisgui.views.weights.input_output_map import input_output_map_sheet
from trellisgui.views.weights.lightest_words import LISTED, LISTED_WEIGHT, events_sheet, words_sheet
from trellisgui.views.weights.weight_enumerator import enumerator_sheet

VIEWS = (
    Kind(
        name="enumerator",
        pane="result",
        tab="Weights",
        title="Weight enumerator",
        tip="How many codewords of the terminated code have each weight",
        build=enumerator_sheet,
        inputs=Input.ENUMERATORS | Input.SELECTED_WEIGHT | Input.CRC,
        options=(AUTO_SIDE,),
    ),
    Kind(
        name="words",
        pane="result",
        tab="Weights",
        title="Lightest words",
        tip="The codewords of the least weight, or of a chosen one, written out",
        build=words_sheet,
        inputs=Input.BLOCK_WITH_CRC | Input.SELECTED_WEIGHT | Input.SELECTED_WORD,
        options=(ONE_SIDE, LISTED_WEIGHT, LISTED, STATE_NAMES, STATE_ORDER),
        figure=None,
        spells_outputs=True,
        mode=Mode("Lightest paths", "Words", alone="Codewords"),
    ),
    Kind(
        name="events",
        pane="result",
        applies=is_convolutional,
        tab="Weights",
        title="Lightest events",
        tip="The error events of the least weight, or of a chosen one, written out",
        build=events_sheet,
        inputs=Input.SELECTED_WEIGHT,
        options=(ONE_SIDE, LISTED_WEIGHT, LISTED),
        figure=None,
        spells_outputs=True,
        mode=Mode("Lightest paths", "Events"),
    ),
    Kind(
        name="crc",
        pane="result",
        tab="Weights",
        title="Words removed by the CRC",
        tip="The light words of the inner code, and which of them pass the CRC",
        build=removal_sheet,
        inputs=Input.BLOCK_WITH_CRC | Input.MAX_WEIGHT,
        options=(REMOVED,),
        applies=lambda document: document.block.crc is not None,
    ),
    Kind(
        name="input-output",
        pane="result",
        tab="Weights",
        title="Input and output weights",
        tip="Codewords by weight and by the weight of their input",
        build=input_output_sheet,
        inputs=Input.ENUMERATORS,
        options=(ONE_SIDE,),
        mode=Mode("Input weights", "Plot"),
    ),
    Kind(
        name="input-output-map",
        pane="result",
        tab="Weights",
        title="Input and output map",
        tip="Codewords by weight and by the weight of their input, as a heat map",
        build=input_output_map_sheet,
        inputs=Input.BLOCK | Input.MAX_WEIGHT,
        options=(ONE_SIDE,),
        figure="drawing",
        build_table=input_output_sheet,
        mode=Mode("Input weights", "Map"),
    ),
    Kind(
        name="closed-forms",
        pane="result",
        applies=lists_convolutional,
        tab="Weights",
        title="Closed forms",
        tip="The transfer function, det(I − zΛ) and generating functions over all N",
        build=closed_forms_sheet,
        inputs=Input.ENUMERATORS,
        options=(ONE_SIDE,),
        figure=None,
    ),
    Kind(
        name="growth",
        pane="result",
        applies=lists_convolutional,
        tab="Weights",
        title="Growth rate",
        tip="The limit of the enumerators as N grows",
        build=growth_sheet,
        inputs=Input.BLOCK | Input.OTHER_CODES,
        options=(ONE_SIDE,),
        unstated=unstated_in_growth,
    ),
)
