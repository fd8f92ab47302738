"""Declare the views of the distances of a convolutional code, for `views/catalogue.py` to list.

A view is one table or figure that the window can show and the command line can export. A `Kind` declares it. `name` is
what the command line calls it, `pane` and `tab` give its place in the window, and `tip` is its tooltip. `build` makes
it, and `options` are its settings. A side, in an option's name, is the code or its dual. Each view has a plot and a
table. `unstated` gives the settings that its caption leaves out, since the plot varies them. The window offers Kinds
whose `mode` has the same title as one view, with a switch.

`inputs` are not an encoder's inputs, but what the view reads of the user's settings besides the current code.
OTHER_CODES is the rest of the list of codes, and SELECTED_WEIGHT is a weight that the user has clicked. BLOCK is the
number of sections N, the termination, and the choice between the minimal and the entered trellis.

In the titles, λ(x) is the largest eigenvalue of the weight adjacency matrix of one trellis section.
"""

from trellisgui.views.common.declaration import Kind, Mode, lists_convolutional
from trellisgui.views.common.inputs import Input
from trellisgui.views.common.options import AUTO_SIDE, ONE_SIDE, TERMS
from trellisgui.views.distances.convergence import WEIGHT_OFFSET, convergence_sheet
from trellisgui.views.distances.distance_by_length import MEASURE, distance_sheet
from trellisgui.views.distances.length_sweep import unstated_in_sweep
from trellisgui.views.distances.log_series import series_sheet
from trellisgui.views.distances.profile import PROFILE_DEPTH, profile_sheet
from trellisgui.views.distances.spectrum import SPECTRUM_MEASURE, spectrum_sheet

VIEWS = (
    Kind(
        name="spectrum",
        pane="result",
        applies=lists_convolutional,
        tab="Distances",
        title="Free spectrum",
        tip="Error events by weight: paths that leave the zero state and first return",
        build=spectrum_sheet,
        inputs=Input.OTHER_CODES | Input.SELECTED_WEIGHT,
        options=(AUTO_SIDE, SPECTRUM_MEASURE, TERMS),
        mode=Mode("Free spectrum", "Counts"),
    ),
    Kind(
        name="profile",
        pane="result",
        applies=lists_convolutional,
        tab="Distances",
        title="Distance profile",
        tip="Column and burst distances by depth, the slope, and the free distance beside its bounds",
        build=profile_sheet,
        inputs=Input.OTHER_CODES,
        options=(PROFILE_DEPTH,),
    ),
    Kind(
        name="distance",
        pane="result",
        applies=lists_convolutional,
        tab="Distances",
        title="Distance and rate by N",
        tip="Minimum distance and rate as N grows",
        build=distance_sheet,
        inputs=Input.BLOCK | Input.OTHER_CODES,
        options=(ONE_SIDE, MEASURE),
        unstated=unstated_in_sweep,
    ),
    Kind(
        name="convergence",
        pane="result",
        applies=lists_convolutional,
        tab="Distances",
        title="Convergence",
        tip="How the terminated codes near the free spectrum as N grows",
        build=convergence_sheet,
        inputs=Input.BLOCK | Input.OTHER_CODES,
        options=(ONE_SIDE, WEIGHT_OFFSET),
        unstated=unstated_in_sweep,
    ),
    Kind(
        name="log-series",
        pane="result",
        applies=lists_convolutional,
        tab="Distances",
        title="Series of log λ",
        tip="The series of log λ beside the free spectrum",
        build=series_sheet,
        inputs=Input.OTHER_CODES,
        options=(ONE_SIDE, TERMS),
        mode=Mode("Free spectrum", "log λ"),
    ),
)
