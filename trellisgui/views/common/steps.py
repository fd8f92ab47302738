"""Says how a view is taken through its steps, as the presentation mode and the export of slides do.

A view is one way to look at a code. Some views show a process, such as the encoder running along a path, and the
document records how far it has got. The steps are numbered from 0 to the `run` of the Sheet that the view builds.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

from trellisgui.document.document import Document
from trellisgui.views.common.gestures import with_input_typed
from trellisgui.views.common.options import ONE_SIDE

_EXAMPLE_INPUT = (1, 0, 1, 1, 0, 0, 1)  # repeated or cut to the length that is needed
_EXAMPLE_SECTIONS = 4


@dataclass(frozen=True)
class Steps:
    """This reads and sets the step that a view shows. The step None stands for the finished picture."""

    of: Callable[[Document], int | None]
    at: Callable[[Document, int | None], Document]
    # This supplies something to step through, if the user has not given the view anything.
    with_example: Callable[[Document], Document] = lambda document: document


def _decoder_at(document: Document, step: int | None) -> Document:
    return replace(document, transmission=replace(document.transmission, step=step))


def _encoder_at(document: Document, step: int | None) -> Document:
    if not document.selection.is_path:
        return document
    return document.with_selection(replace(document.selection, step=step))


def _with_example_input(document: Document) -> Document:
    """Select the path of a short input, unless a path is selected already."""
    if document.selection.is_path:
        return document
    code = document.code
    inputs_per_section = code.n - code.k if ONE_SIDE.of(document) == "dual" else code.k
    symbols = [_EXAMPLE_INPUT[i % len(_EXAMPLE_INPUT)] for i in range(_EXAMPLE_SECTIONS * inputs_per_section)]
    return with_input_typed(document, " ".join(map(str, symbols)))


DECODER_STEPS = Steps(lambda document: document.transmission.step, _decoder_at)
ENCODER_STEPS = Steps(lambda document: document.selection.step, _encoder_at, _with_example_input)
