"""This module checks the arguments that several public functions share, and turns them into the package's types.

A wrong argument raises a CodeError that says what is wrong. The internal packages then trust the types that they are
given. A block code is a convolutional code with its number N of trellis sections, its termination and any outer CRC.
"""

import logging
from numbers import Real

from trellisgui.codes.block import BlockCode
from trellisgui.codes.code import Code
from trellisgui.codes.crc import Crc
from trellisgui.codes.termination import MAX_SECTIONS, termination_named
from trellisgui.computing.work import Work
from trellisgui.errors import CodeError, excerpt, warn, whole_number
from trellisgui.notation.codes.crcs import doubts_about_crc, read_crc, read_optional_crc

MAX_FIELD = 256
_LARGEST_WEIGHT = 10**12


def as_code(code: object) -> Code:
    """Return the argument if it is a code, and otherwise say how to make one."""
    if not isinstance(code, Code):
        raise CodeError(f"Expected a code, not {type(code).__name__}. Make one with parse_code or load_code.")
    return code


def as_crc(crc: str | None) -> Crc | None:
    """Read a CRC, and warn if it may lack its leading term. None and "none" mean that there is no CRC."""
    if crc is None:
        return None
    check = read_optional_crc(crc) if isinstance(crc, str) else read_crc(crc)
    warn(doubts_about_crc(crc))
    return check


def as_block(
    code: Code, sections: int, termination: str, crc: str | None = None, as_entered: bool = False
) -> BlockCode:
    """Return the block code that these arguments describe.

    With `as_entered`, the block lies on the trellis of the encoder as it was written, and not on a minimal one.
    """
    return BlockCode(
        as_code(code),
        whole_number("N", sections, 1, MAX_SECTIONS),
        termination_named(termination),
        as_entered=as_truth("as_entered", as_entered),
        crc=as_crc(crc),
    )


def as_truth(name: str, value: object) -> bool:
    """Return the truth of the argument called `name`, and refuse an array whose truth is ambiguous."""
    try:
        return bool(value)
    except ValueError:
        raise CodeError(f"{name} is True or False, not {excerpt(repr(value))}.") from None


def as_real(name: str, value: object) -> float:
    """Return the argument called `name` as a float, if it is a number, not a bool, of size below 1e300."""
    if isinstance(value, bool) or not isinstance(value, Real) or not -1e300 < value < 1e300:  # type: ignore[operator]
        raise CodeError(f"{name} must be a finite number, not {excerpt(repr(value))}.")
    return float(value)


def as_max_weight(max_weight: int | None) -> int | None:
    """Check a maximum weight. None means that every weight is counted."""
    if max_weight is None:
        return None
    return whole_number("max_weight", max_weight, 0, _LARGEST_WEIGHT)


def new_work() -> Work:
    """Return the Work for one call, which holds the default memory budget and sets no limit on time.

    Long work logs an estimate of its time, which Python prints on standard error if logging is not set up.
    """
    return Work(announce=logging.getLogger("trellisgui").warning)
