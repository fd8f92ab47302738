"""Declares the view that shows a search for good codes, for `views/catalogue.py` to list.

A view is one table or figure that the window can show and the command line can export. A `Kind` declares it. `name` is
what the command line calls it, `pane` and `tab` give its place in the window, and `tip` is its tooltip. `build` makes
it, `bar` names the strip of controls that goes with it, and `figure=None` says that it has a table but no figure.

`inputs` are not an encoder's inputs, but what the view reads of the user's settings besides the current code: the
search with its results, any outer CRC, and the rest of the list of codes. The last two fields turn off notes that other
views get: that a minimal encoder stands in for the entered one, and that equal rows of the list are shown only once.
"""

from trellisgui.views.common.declaration import Kind, lists_convolutional
from trellisgui.views.common.inputs import Input
from trellisgui.views.search.ranking import search_sheet

VIEWS = (
    Kind(
        name="search",
        pane="result",
        applies=lists_convolutional,
        tab="Search",
        title="Search",
        tip="The best code, CRC or puncturing pattern, in a ranked table",
        build=search_sheet,
        bar="search",
        inputs=Input.SEARCH | Input.CRC | Input.OTHER_CODES,
        figure=None,
        shows_entered_encoder=True,
        merges_equal_rows=False,
    ),
)
