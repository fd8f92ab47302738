"""Declare the view of error rates, for `views/catalogue.py` to list.

A view is one of the program's displays of a code, and a `Kind` declares it. `name` is what the command line calls it,
and `pane` and `tab` give its place in the window. `build` makes its plot, table and notes. `bar` names the strip of
controls that goes with it. `inputs` says which parts of the user's document it reads, so that it is built again only
when one of those changes: here the codes, their terminations and CRCs, the limit on the weight, and the points.
`title` and `tip` are its heading and its tooltip, and `options` are the choices that the user can make about it.
"""

from dataclasses import replace

from trellisgui.views.common.declaration import Kind
from trellisgui.views.common.inputs import Input
from trellisgui.views.common.options import ONE_SIDE, TERMS
from trellisgui.views.error_rates.bounds import shows_convolutional_code
from trellisgui.views.error_rates.channel_options import CHANNEL, DOWN_TO, ERROR, FROM_DB, TO_DB
from trellisgui.views.error_rates.plot import CURVES, bounds_sheet
from trellisgui.views.error_rates.reference_curves import REFERENCES
from trellisgui.views.error_rates.simulated_points import SIMULATE

_TERMS = replace(TERMS, matters=shows_convolutional_code)

VIEWS = (
    Kind(
        name="bounds",
        pane="result",
        tab="Errors",
        title="Error rates",
        tip="Bounds on the error rate, simulated points, and the limits of any code",
        build=bounds_sheet,
        bar="simulation",
        inputs=Input.ENUMERATORS | Input.POINTS | Input.CRC,
        options=(CHANNEL, ERROR, ONE_SIDE, DOWN_TO, FROM_DB, TO_DB, *CURVES, *REFERENCES, _TERMS, SIMULATE),
        is_table_folded=True,
    ),
)
