"""Declare the views of the MacWilliams identities, for `views/catalogue.py` to list.

A view is one table or figure that the window can show and the command line can export. A `Kind` declares it. `name` is
what the command line calls it, `pane` and `tab` give its place in the window, and `tip` is its tooltip. `build` makes
it, and `options` are its settings, here the naming and order of states. Its figure is a plot, or with
`figure="drawing"` a diagram. `build_table` makes a table that is needed only for an export.

`inputs` are not an encoder's inputs, but what the view reads of the user's settings besides the current code.
OTHER_CODES is the rest of the list of codes. BLOCK_WITH_CRC is the number of sections N, the termination, the choice
between the minimal and the entered trellis, and any outer CRC. HWAM is short for Hamming weight adjacency matrix.
"""

from trellisgui.views.common.declaration import Kind, Mode, is_convolutional, lists_convolutional
from trellisgui.views.common.gestures import LINK
from trellisgui.views.common.inputs import Input
from trellisgui.views.common.options import STATE_OPTIONS, STATE_ORDER
from trellisgui.views.duality.block_identity import block_identity_sheet
from trellisgui.views.duality.chain.sheet import LINK_STEPS, duality_sheet
from trellisgui.views.duality.hwam_identity import hwam_identity_sheet, hwam_identity_table
from trellisgui.views.duality.perron_root import perron_sheet

VIEWS = (
    Kind(
        name="duality",
        pane="result",
        applies=is_convolutional,
        tab="Duality",
        title="Why the identity holds",
        tip="The paper's argument in five links, from orthogonal branches to the two enumerators",
        build=duality_sheet,
        inputs=Input.SECTIONS | Input.TERMINATION,
        options=(LINK, STATE_ORDER),
        figure="drawing",
        has_table=False,
        steps=LINK_STEPS,
        is_always_minimal=True,
        spells_outputs=True,
    ),
    Kind(
        name="macwilliams",
        pane="result",
        tab="Duality",
        title="MacWilliams identity",
        tip="The transform of the enumerator beside a direct count of the dual",
        build=block_identity_sheet,
        inputs=Input.BLOCK_WITH_CRC | Input.OTHER_CODES,
        mode=Mode("Direct check", "Weights"),
    ),
    Kind(
        name="macwilliams-hwam",
        pane="result",
        applies=is_convolutional,
        tab="Duality",
        title="Identity of the HWAMs",
        tip="The transform of the HWAM beside that of the dual trellis",
        build=hwam_identity_sheet,
        inputs=Input.NONE,
        options=STATE_OPTIONS,
        figure="drawing",
        build_table=hwam_identity_table,
        mode=Mode("Direct check", "HWAMs"),
    ),
    Kind(
        name="perron",
        pane="result",
        applies=lists_convolutional,
        tab="Duality",
        title="Perron root",
        tip="The largest eigenvalue of the HWAM, and its MacWilliams identity",
        build=perron_sheet,
        inputs=Input.OTHER_CODES,
    ),
)
