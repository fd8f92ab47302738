"""Declare the views of the Hamming weight adjacency matrix (HWAM) and of the generator matrix.

Each `Kind` gives a view's place in the window, the function that builds it, the parts of a document that it reads, and
its options. `views/common/declaration.py` explains the fields.
"""

from trellisgui.views.common.caveats import is_any_block_cut
from trellisgui.views.common.declaration import Kind, is_convolutional
from trellisgui.views.common.inputs import Input
from trellisgui.views.common.options import AUTO_SIDE, POWER, STATE_OPTIONS
from trellisgui.views.matrices.generator import GENERATOR_FORM, generator_sheet
from trellisgui.views.matrices.hwam import hwam_table_sheet
from trellisgui.views.matrices.hwam_view import hwam_view_sheet

VIEWS = (
    Kind(
        name="hwam",
        pane="diagram",
        applies=is_convolutional,
        tab="Matrices",
        title="Weight adjacency matrix",
        tip="The HWAM: entry (s, s′) has a term xʷ for each branch of Hamming weight w from state s to state s′",
        build=hwam_view_sheet,
        is_cut=lambda document: POWER.of(document) == "N" and is_any_block_cut(document),
        inputs=Input.BLOCK | Input.MAX_WEIGHT | Input.SELECTION,
        options=(POWER, AUTO_SIDE, *STATE_OPTIONS),
        figure="drawing",
        build_table=hwam_table_sheet,
    ),
    Kind(
        name="generator",
        pane="diagram",
        tab="Matrices",
        title="Generator matrix",
        tip="A generator matrix of the terminated block code",
        build=generator_sheet,
        inputs=Input.BLOCK_WITH_CRC | Input.SELECTION,
        options=(GENERATOR_FORM, AUTO_SIDE),
        figure="drawing",
        has_table=False,
    ),
)
