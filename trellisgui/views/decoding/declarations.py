"""Declare the views of one word's encoding and decoding, for `views/catalogue.py` to list.

Each `Kind` gives a view's place in the window, the function that builds it, the parts of a document that it reads, and
its options. `views/common/declaration.py` explains the fields in full.

The document holds the user's codes and settings. `inputs` are parts of it, of which the transmission is the message,
the received word and the noise. `figure` is "drawing" for a diagram, and None for a view that is only a table. `bar`
names the controls that the window adds. `shows_entered_encoder` says that the view uses the encoder as the user entered
it, where most views use a minimal one.
"""

from trellisgui.views.common.declaration import Kind, Mode
from trellisgui.views.common.inputs import Input
from trellisgui.views.common.options import STATE_NAMES, STATE_ORDER
from trellisgui.views.common.steps import DECODER_STEPS
from trellisgui.views.decoding.bcjr import bcjr_sheet, bcjr_table_sheet
from trellisgui.views.decoding.capture_plot import capture_sheet, capture_table_sheet
from trellisgui.views.decoding.document_word import NOISE_DB, NOISE_PERCENT
from trellisgui.views.decoding.viterbi import viterbi_sheet
from trellisgui.views.decoding.viterbi_scene import VITERBI_LABELS
from trellisgui.views.decoding.word_tables import coding_sheet, comparisons_sheet

VIEWS = (
    Kind(
        name="viterbi",
        pane="diagram",
        tab="Decode",
        title="Viterbi algorithm",
        tip="Metrics, survivors and the traceback, step by step",
        build=viterbi_sheet,
        bar="decoding",
        inputs=Input.TERMINATION | Input.TRANSMISSION | Input.CRC,
        options=(VITERBI_LABELS, NOISE_PERCENT, NOISE_DB, STATE_NAMES, STATE_ORDER),
        figure="drawing",
        has_table=False,
        shows_entered_encoder=True,
        mode=Mode("Decoding", "Viterbi"),
        steps=DECODER_STEPS,
    ),
    Kind(
        name="bcjr",
        pane="diagram",
        tab="Decode",
        title="BCJR algorithm",
        tip="The forward and backward values, and the terms of each posterior, step by step",
        build=bcjr_sheet,
        build_table=bcjr_table_sheet,
        bar="decoding",
        inputs=Input.TERMINATION | Input.TRANSMISSION | Input.CRC,
        options=(NOISE_PERCENT, NOISE_DB, STATE_NAMES, STATE_ORDER),
        figure="drawing",
        shows_entered_encoder=True,
        mode=Mode("Decoding", "BCJR"),
        steps=DECODER_STEPS,
    ),
    Kind(
        name="comparisons",
        pane="diagram",
        tab="Decode",
        title="Viterbi as a table",
        tip="Every sum and comparison up to the step that is shown",
        build=comparisons_sheet,
        bar="decoding",
        inputs=Input.TERMINATION | Input.TRANSMISSION | Input.CRC,
        options=(NOISE_PERCENT, NOISE_DB, STATE_NAMES, STATE_ORDER),
        figure=None,
        shows_entered_encoder=True,
        mode=Mode("Decoding", "Table"),
        steps=DECODER_STEPS,
    ),
    Kind(
        name="coding",
        pane="diagram",
        tab="Decode",
        title="Encode and decode",
        tip="The message, the codeword, the received word and the result, with posteriors for soft values",
        build=coding_sheet,
        bar="decoding",
        inputs=Input.TERMINATION | Input.TRANSMISSION | Input.CRC,
        options=(NOISE_PERCENT, NOISE_DB),
        figure=None,
        shows_entered_encoder=True,
        mode=Mode("Decoding", "Words"),
    ),
    Kind(
        name="capture",
        pane="diagram",
        tab="Decode",
        title="Fit along a capture",
        tip="Where in a received stream a code fits, and the decoded bits",
        build=capture_sheet,
        build_table=capture_table_sheet,
        bar="capture",
        inputs=Input.CAPTURE,
        shows_entered_encoder=True,
        mode=Mode("Decoding", "Capture"),
        applies=lambda document: document.capture is not None,
    ),
)
