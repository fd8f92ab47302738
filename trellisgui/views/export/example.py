"""Chooses the example that a view of decoding shows when a command or a program gives it no word of its own.

A view is one way to look at a code, and a Kind is the record that declares it. Its `inputs` name the parts that it
reads of the Document, which holds the user's codes and settings. A view of decoding reads the `transmission`: the
message, the received word and the noise. With neither word given, a built-in example is decoded.
"""

from dataclasses import replace

from trellisgui.document.document import Document
from trellisgui.views.common.declaration import Kind
from trellisgui.views.common.example_termination import as_decoded, with_textbook_example
from trellisgui.views.common.inputs import Input


def with_example(document: Document, kind: Kind, is_termination_chosen: bool) -> Document:
    """Adjust the built-in example to the view. A document with a word of its own is returned unchanged.

    A view with a figure keeps the example's errors, so that there is something to correct. Unless a termination was
    chosen, or comes with the code, it gets a zero tail in place of the default tail-biting, as in textbooks. A view
    with only a table gets the example without errors, since programs rely on its numbers.
    """
    if Input.TRANSMISSION not in kind.inputs or not document.transmission.is_example:
        return document
    if kind.figure:
        return document if is_termination_chosen else as_decoded(with_textbook_example(document))
    if document.transmission.has_example_errors:  # only the default seed brings the errors, so seed 1 removes them
        return replace(document, transmission=replace(document.transmission, seed=1))
    return document
