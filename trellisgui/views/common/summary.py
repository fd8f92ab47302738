"""Gathers the basic facts about a code and its terminated block code, for the window and for `trellisgui info`.

A Code is an encoder as the user entered it, with k inputs and n outputs in each trellis section. A BlockCode is N such
sections under a termination, perhaps with an outer CRC. The library is the program's collection of named codes. A Work
limits the time and memory of a computation. "The paper" is Forney's "MacWilliams Identities for Terminated
Convolutional Codes", whose subcode consists of the paths that start and end in state 0.
"""

from dataclasses import dataclass, replace
from fractions import Fraction

from trellisgui.analysis.spectrum import count_events
from trellisgui.codes.block import BlockCode
from trellisgui.codes.code import Code
from trellisgui.codes.faults import encoder_fault
from trellisgui.codes.minimal import dual_code, reduction
from trellisgui.codes.termination import SUBCODE, TERMINATIONS
from trellisgui.codes.writing import write_matrix
from trellisgui.computing.cache import cached
from trellisgui.computing.work import LongWorkError, Work
from trellisgui.errors import CodeError
from trellisgui.notation.recognition import known_as

# These are the terminations as the window and captions word them. Engineers know the paper's subcode as zero-tail.
TERMINATION_NAMES = {name: name for name in TERMINATIONS} | {"subcode": "zero-tail (subcode)"}

_MAX_DENOMINATOR = 99  # a rate with a larger one is easier to read as a decimal


@dataclass(frozen=True)
class Summary:
    """A Summary holds the facts about a convolutional code that follow from algebra alone, without any counting."""

    rate: str  # "k/n", not reduced
    memory: int  # the length of the longest shift register
    row_degrees: tuple[int, ...]  # the length of each input's register
    states: int  # the number of states in the minimal trellis
    dual: str  # a generator matrix of the dual code
    fault: str | None  # says what is wrong with the encoder, if anything is
    is_catastrophic: bool
    known_as: tuple[str, ...]  # sentences that say which library codes it equals or resembles


def summary_of(code: Code) -> Summary:
    """Return the Summary of the code that this encoder generates."""
    degrees = code.row_degrees
    return Summary(
        rate=f"{code.k}/{code.n}",
        memory=max(degrees, default=0),
        row_degrees=degrees,
        states=code.q ** reduction(code).memory,
        dual=_dual_text(code),
        fault=encoder_fault(code),
        is_catastrophic=reduction(code).is_catastrophic,
        known_as=known_as(code),
    )


def _dual_text(code: Code) -> str:
    """Write a generator matrix of the dual code, or say why there is none."""
    if code.k == code.n:
        return "the zero code"
    if code.has_long_period:
        return f"of rate {code.n - code.k}/{code.n}, too large to write out"
    return write_matrix(dual_code(code))


def free_distance_if_quick(code: Code, work: Work, dual: bool = False) -> int | None:
    """Return the free distance of the code or its dual, or None if it cannot be found within the limits of `work`."""
    terms = 1  # only the error events of the least weight need be counted
    try:
        return cached(count_events, code, terms, dual, work=work).free_distance
    except (CodeError, LongWorkError):
        return None


def block_facts(block: BlockCode) -> str:
    """Describe a block code in one line, such as "20 bits, 8 information, 2 tail, rate 2/5"."""
    dimension = block.dimension()
    unit = "bits" if block.code.field.order == 2 else "symbols"
    rate = Fraction(dimension, block.length)
    if rate.denominator <= _MAX_DENOMINATOR:
        rate_text = f"{rate.numerator}/{rate.denominator}"
    else:
        rate_text = f"{float(rate):.4f}"
    sizes = [f"{block.length:,} {unit}", f"{dimension:,} information"]
    return ", ".join([*sizes, *_overhead_phrases(block), f"rate\u00a0{rate_text}"])


def _overhead_phrases(block: BlockCode) -> list[str]:
    """Count the encoder's inputs that carry no information: a CRC's check bits, and the tail that steers to state 0."""
    if block.crc:
        frame = block.frame()
        phrases = [f"{frame.check_bits} CRC"]
        if frame.tail:
            phrases.append(f"{frame.tail * frame.inputs} tail")  # the tail's steps times the inputs in each
        return phrases
    if block.termination.end != "zero":
        return []
    # The paths from state 0 have dimension k·N. The tail is the dimension that is lost if they must end in state 0 too.
    tail = block.code.k * block.sections - replace(block, termination=SUBCODE).path_dimension()
    if block.termination.start == "zero":
        return [f"{tail} tail"]
    return [f"{tail} tail after a free start"]
