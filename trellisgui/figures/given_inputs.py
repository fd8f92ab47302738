"""Paths that are given as text, on the command line or from Python."""

from collections.abc import Sequence
from dataclasses import replace

from trellisgui.document.document import Document
from trellisgui.document.view import MAX_KEPT, MAX_PATH_NAME, Selection
from trellisgui.errors import CodeError, excerpt
from trellisgui.figures.kind import Input, Kind
from trellisgui.figures.links import SEVERAL_PATHS, with_input_typed


def with_inputs(document: Document, kind: Kind, inputs: Sequence[str]) -> Document:
    """Each is input symbols, perhaps after a name and an equals sign."""
    if inputs and Input.SELECTION not in kind.reads(document):
        raise CodeError(f"The view “{kind.name}” draws no path, so it takes no input.")
    most = MAX_KEPT + 1 if kind.name in SEVERAL_PATHS else 1
    if len(inputs) > most:
        raise CodeError(f"{len(inputs)} inputs are given, and the view “{kind.name}” draws at most {most}.")
    for number, text in enumerate(inputs):
        name, _, symbols = text.rpartition("=")
        document = document.with_selection(document.selection.with_path_kept() if number else Selection())
        document = with_input_typed(document, symbols)
        if not document.selection.inputs:
            raise CodeError(f"The input {excerpt(text)} has no symbols. Give digits, such as 1011.")
        document = document.with_selection(replace(document.selection, name=name[:MAX_PATH_NAME], step=None))
    return document
