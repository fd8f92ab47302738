"""What a click on a table's cell or a plot's point does."""

from typing import Protocol

from trellisgui.document.document import Document


class Link(Protocol):
    """Plain data, so that two sheets can be compared. The window follows a link without knowing what it means."""

    def follow(self, document: Document, value: float) -> Document:
        """`value` is the first cell of the clicked row, or the x of the clicked point."""
