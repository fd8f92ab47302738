"""This module reads a code's text, and verifies any free distance that the text states.

A text that is copied from a table of codes may give the free distance beside the generators. If the code that was read
has another one, the text was probably misread, for example in the wrong octal convention. The check has to count error
events, and the readers in `notation/` do not depend on the counting code, so it is made here. A Reading holds the code
that was read, and what else the text stated.
"""

from dataclasses import replace

from trellisgui.analysis.enumerator import count_codewords
from trellisgui.analysis.spectrum import count_events
from trellisgui.codes.block import BlockCode
from trellisgui.codes.code import Code
from trellisgui.computing.work import LongWorkError, Work
from trellisgui.errors import CodeError
from trellisgui.notation.reader import read_code
from trellisgui.notation.reading import Options, Reading

_PATIENCE = 30  # the check is skipped if one of its steps is estimated to take more seconds than this


def _distance(code: Code, work: Work) -> int | None:
    """Return a convolutional code's free distance, or a block code's minimum distance."""
    if code.is_block:
        return count_codewords(BlockCode(code, 1), None, work).minimum_distance
    return count_events(code, terms=1, dual=False, work=work).free_distance


def read_and_verify(text: str, options: Options | None = None, is_fsm: bool = False) -> Reading:
    """Read a text as `read_code` does, and add a doubt if its stated free distance is wrong or cannot be checked.

    A doubt is a sentence that the user will get as a warning. `is_fsm` says that the text is GNU Radio's table of a
    finite-state machine.
    """
    reading = read_code(text, options, is_fsm)
    stated = reading.free_distance
    if stated is None:
        return reading
    name = "minimum distance" if reading.code.is_block else "free distance"
    try:
        counted = _distance(reading.code, Work(patience=_PATIENCE))
    except (LongWorkError, CodeError):
        doubt = f"The {name} {stated} that the text gives would take too much time or memory to check."
    else:
        if counted == stated:
            return reading
        doubt = f"The text gives {stated} as the {name}, but the code that was read has {counted}."
    return replace(reading, doubts=(*reading.doubts, doubt))
