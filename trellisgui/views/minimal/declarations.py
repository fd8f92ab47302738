"""Declares the view of a block code's minimal trellis.

A view is one way to look at a code. Its `Kind` (see common/declaration.py) gives its name on the command line, its
place in the window, the function that builds it, and its options. The document holds the user's codes and settings.
"""

from trellisgui.document.document import Document
from trellisgui.document.view import Selection
from trellisgui.views.common.declaration import Kind
from trellisgui.views.common.inputs import Input
from trellisgui.views.common.options import AUTO_SIDE
from trellisgui.views.common.steps import Steps
from trellisgui.views.minimal.arrangement import ARRANGEMENT_OPTIONS
from trellisgui.views.minimal.forms import MINIMAL_FORM
from trellisgui.views.minimal.view import minimal_trellis_sheet, minimal_trellis_table, plots_profile, rows_so_far


def _with_rows_so_far(document: Document, rows: int | None) -> Document:
    """Show the trellis of the first rows only, with nothing selected. None shows the finished trellis."""
    if rows is None and document.selection.kind != "none":
        return document
    return document.with_selection(Selection(step=rows))


VIEWS = (
    Kind(
        name="minimal-trellis",
        pane="diagram",
        tab="Paths",
        title="Minimal trellis",
        tip="The smallest trellis of the block code, under the generator matrix whose rows have the shortest spans",
        build=minimal_trellis_sheet,
        build_table=minimal_trellis_table,
        inputs=Input.BLOCK_WITH_CRC | Input.SELECTION | Input.OTHER_CODES,
        unstated=lambda document: Input.NONE if plots_profile(document) else Input.OTHER_CODES,
        options=(MINIMAL_FORM, AUTO_SIDE, *ARRANGEMENT_OPTIONS),
        figure="drawing",
        is_plotted=plots_profile,
        is_for_block_codes=True,
        spells_outputs=True,
        steps=Steps(rows_so_far, _with_rows_so_far, lambda document: _with_rows_so_far(document, 0)),
    ),
)
