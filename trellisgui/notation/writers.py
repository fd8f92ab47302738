"""A code as other tools write it. What is written here reads back as the same encoder."""

import re
from collections.abc import Callable, Sequence

from trellisgui.algebra.field import Taps
from trellisgui.algebra.integers import from_digits
from trellisgui.codes.code import Code
from trellisgui.codes.writing import write_latex, write_polynomials, write_settings
from trellisgui.errors import CodeError
from trellisgui.notation.decoding import SUPERSCRIPTS
from trellisgui.notation.fsm import write_fsm
from trellisgui.notation.numerals import Octal

_RAISE = str.maketrans("0123456789-", SUPERSCRIPTS)


def with_superscripts(text: str) -> str:
    return re.sub(r"\^(\d+)", lambda found: found[1].translate(_RAISE), text)


def _number(taps: Taps, length: int | None = None) -> int:
    """With the lowest bit as D⁰, or with the top one of `length` bits as D⁰."""
    return from_digits(taps if length is None else (taps + (0,) * length)[:length][::-1], 2)


def _require_binary(code: Code, notation: str) -> None:
    if code.field.order != 2:
        raise CodeError(f"{notation} describes binary codes only. Use polynomials for a code over {code.field}.")


def write_octal(code: Code, octal: Octal) -> str:
    _require_binary(code, "Octal")
    rows = []
    for row, feedback, degree in zip(code.generator, code.feedback, code.row_degrees, strict=True):
        width = degree // 3 + 1 if octal == "left" else 1
        length = {"matlab": degree + 1, "lsb": None, "left": 3 * width}[octal]
        *numbers, below = (f"{_number(taps, length):0{width}o}" for taps in (*row, feedback))
        if feedback != (1,):
            numbers = _over(numbers, below)
        rows.append(", ".join(numbers))
    return "; ".join(rows)


def _over(numerators: Sequence[str], denominator: str) -> list[str]:
    """Octal fractions. Only beside another fraction is 1 read as one."""
    has_fraction = any(numerator.strip("0") and numerator != denominator for numerator in numerators)
    entries = []
    for numerator in numerators:
        if numerator == denominator and has_fraction:
            entries.append("1")
        elif numerator.strip("0"):
            entries.append(f"{numerator}/{denominator}")
        else:
            entries.append("0")
    return entries


def write_poly2trellis(code: Code) -> str:
    _require_binary(code, "poly2trellis")

    def vector(numbers: Sequence[str]) -> str:
        return numbers[0] if len(numbers) == 1 else f"[{' '.join(numbers)}]"

    lengths = [degree + 1 for degree in code.row_degrees]
    rows = [" ".join(f"{_number(taps, K):o}" for taps in row) for row, K in zip(code.generator, lengths, strict=True)]
    arguments = [vector([str(K) for K in lengths]), f"[{'; '.join(rows)}]"]
    if code.is_recursive:
        arguments.append(vector([f"{_number(f, K):o}" for f, K in zip(code.feedback, lengths, strict=True)]))
    call = f"poly2trellis({', '.join(arguments)})"
    if not code.puncture:
        return call
    flat = "; ".join(str(sent) for step in zip(*code.puncture, strict=True) for sent in step)
    return f"trellis = {call};\npuncpat = [{flat}];"


def write_komm(code: Code) -> str:
    """komm has no puncturing, so a punctured code is written with one period as its step."""
    _require_binary(code, "komm")
    code = code.blocked()

    def vector(row: Sequence[Taps]) -> str:
        return "[" + ", ".join(f"{_number(taps):#o}" for taps in row) + "]"

    feedback = f", {vector(code.feedback)}" if code.is_recursive else ""
    return f"komm.ConvolutionalCode([{', '.join(map(vector, code.generator))}]{feedback})"


def _write_fsm_file(code: Code) -> str:
    return write_fsm(code) + "".join(f"\n{line}" for line in write_settings(code, with_pattern=False))


WRITERS: dict[str, Callable[[Code], str]] = {
    "polynomials": write_polynomials,
    "LaTeX": write_latex,
    "poly2trellis": write_poly2trellis,
    "komm": write_komm,
    "GNU Radio .fsm": _write_fsm_file,
}
