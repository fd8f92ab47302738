"""A code as other tools write it. What is written here reads back as the same encoder."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

from trellisgui.algebra.field import Taps
from trellisgui.algebra.integers import from_digits
from trellisgui.codes.code import Code
from trellisgui.codes.writing import write_entries, write_latex, write_polynomials, write_settings
from trellisgui.errors import CodeError
from trellisgui.notation.decoding import SUPERSCRIPTS
from trellisgui.notation.fsm import write_fsm
from trellisgui.notation.masks import with_feedback_added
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


def _remarks(code: Code, comment: str, has_pattern: bool = False, has_inversion: bool = False) -> list[str]:
    """What the tool cannot say stands in comments that are read back."""
    lines = write_settings(replace(code, inverted=()) if has_inversion else code, not has_pattern)
    return [f"{comment}! {line}" for line in lines]


def _listed(words: Iterable[object], brackets: str = "[]") -> str:
    return brackets[0] + ", ".join(map(str, words)) + brackets[1]


def _single_row(code: Code, tool: str, may_be: Literal["feedforward", "recursive", "either"]) -> tuple[Taps, ...]:
    """For a tool whose recursive encoders are systematic, with the feedback first."""
    _require_binary(code, tool)
    row = code.generator[0]
    if len(code.generator) > 1:
        raise CodeError(f"This form for {tool} takes only encoders with one input. Copy it for MATLAB or komm.")
    if code.is_recursive and (may_be == "feedforward" or row[0] != code.feedback[0]):
        what = "no feedback" if may_be == "feedforward" else "feedback only where the first output is the input"
        raise CodeError(f"This form for {tool} has {what}. Copy it for MATLAB or komm, or switch the encoder.")
    if may_be == "recursive" and not code.is_recursive:
        raise CodeError(f"{tool} takes recursive systematic encoders. Switch to the systematic form first.")
    return row


def write_poly2trellis(code: Code) -> str:
    _require_binary(code, "poly2trellis")

    def vector(numbers: Sequence[str]) -> str:
        return numbers[0] if len(numbers) == 1 else f"[{' '.join(numbers)}]"

    lengths = [degree + 1 for degree in code.row_degrees]
    rows = [" ".join(f"{_number(taps, K):o}" for taps in row) for row, K in zip(code.generator, lengths, strict=True)]
    arguments = [vector([str(K) for K in lengths]), f"[{'; '.join(rows)}]"]
    if code.is_recursive:
        arguments.append(vector([f"{_number(f, K):o}" for f, K in zip(code.feedback, lengths, strict=True)]))
    lines = [f"poly2trellis({', '.join(arguments)})"]
    if code.puncture:
        flat = "; ".join(str(sent) for step in zip(*code.puncture, strict=True) for sent in step)
        lines = [f"trellis = {lines[0]};", f"puncpat = [{flat}];"]
    return "\n".join(lines + _remarks(code, "%", has_pattern=True))


def _octals(row: Sequence[Taps]) -> str:
    return _listed(f"{_number(taps):#o}" for taps in row)


def write_komm(code: Code) -> str:
    """komm punctures a terminated code, which here is one period long."""
    _require_binary(code, "komm")
    feedback = f", {_octals(code.feedback)}" if code.is_recursive else ""
    call = f"komm.ConvolutionalCode({_listed(map(_octals, code.generator))}{feedback})"
    if code.puncture:
        pattern = _listed(map(_listed, code.puncture))
        call = f'komm.TerminatedConvolutionalCode({call}, {code.period}, "direct-truncation", {pattern})'
    return "\n".join([call, *_remarks(code, "#", has_pattern=True)])


def write_commpy(code: Code) -> str:
    _require_binary(code, "CommPy")
    rows = [
        [with_feedback_added(taps, f) for taps in row] for row, f in zip(code.generator, code.feedback, strict=True)
    ]
    arguments = [f"np.array({_listed(code.row_degrees)})", f"np.array({_listed(map(_octals, rows))})"]
    if code.is_recursive:
        diagonal = [[f if i == j else () for j in range(len(code.feedback))] for i, f in enumerate(code.feedback)]
        arguments.append(f"np.array({_listed(map(_octals, diagonal))})")
    return "\n".join([f"convcode.Trellis({', '.join(arguments)})", *_remarks(code, "#")])


def _strings(row: Sequence[Taps], length: int) -> str:
    return repr(tuple("".join(map(str, taps)).ljust(length, "0") for taps in row))


def write_sionna(code: Code) -> str:
    strings = _strings(_single_row(code, "Sionna", "either"), code.memory + 1)
    return "\n".join([f"ConvEncoder(gen_poly={strings}, rsc={code.is_recursive})", *_remarks(code, "#")])


def write_dsp_comm(code: Code) -> str:
    strings = _strings(_single_row(code, "scikit-dsp-comm", "feedforward"), code.memory + 1)
    return "\n".join([f"fec_conv.FECConv({strings})", *_remarks(code, "#")])


def write_gnu_radio(code: Code) -> str:
    row = _single_row(code, "GNU Radio", "feedforward")
    polys = _listed(-_number(taps) if j in code.inverted else _number(taps) for j, taps in enumerate(row))
    has_signs = all(row[j] for j in code.inverted)
    call = f"fec.cc_encoder_make(frame_size, {code.memory + 1}, {code.outputs}, {polys})"
    return "\n".join([call, *_remarks(code, "#", has_inversion=has_signs)])


def write_itpp(code: Code) -> str:
    row, length = _single_row(code, "IT++", "either"), code.memory + 1
    has_pattern = bool(code.puncture) and not code.is_recursive
    kind = "Punctured_Convolutional_Code" if has_pattern else "Convolutional_Code"
    lines = [
        f"{'Rec_Syst_Conv_Code' if code.is_recursive else kind} code;",
        f'ivec generators = "{" ".join(f"0{_number(taps, length):o}" for taps in row)}";',
        f"code.set_generator_polynomials(generators, {length});",
    ]
    if code.puncture and has_pattern:
        lines.append(f'code.set_puncture_matrix("{";".join(" ".join(map(str, sent)) for sent in code.puncture)}");')
    return "\n".join(lines + _remarks(code, "//", has_pattern))


def write_aff3ct(code: Code) -> str:
    row = _single_row(code, "AFF3CT", "recursive")
    if len(row) != 2:
        raise CodeError("AFF3CT takes rate 1/2. Copy this code for MATLAB or IT++.")
    numbers = ",".join(f"0{_number(taps, code.memory + 1):o}" for taps in row)
    return "\n".join([f'-C RSC --enc-poly "{{{numbers}}}"', *_remarks(code, "#")])


def write_c_masks(code: Code) -> str:
    """For libfec, libcorrect and srsRAN."""
    masks = _listed((f"{_number(taps):#x}" for taps in _single_row(code, "C", "feedforward")), "{}")
    return "\n".join([f"int polys[{code.outputs}] = {masks};", *_remarks(code, "//")])


def write_osmocom(code: Code) -> str:
    row = _single_row(code, "libosmocore", "feedforward")
    lines = [f"G{j} = poly{_listed((t for t, tap in enumerate(taps) if tap), '()')}" for j, taps in enumerate(row)]
    return "\n".join(lines + _remarks(code, "#"))


def write_sage(code: Code) -> str:
    if code.field.degree > 1:
        raise CodeError("Sage numbers the elements of an extension field in its own way. Copy the polynomials.")
    rows = _listed(_listed(re.sub(r"(\d)D", r"\1*D", entry) for entry in row) for row in write_entries(code))
    settings = [line for line in _remarks(code, "#") if "over" not in line]
    return "\n".join([f"R.<D> = {code.field}[]", f"G = matrix({rows})", *settings])


def _write_fsm_file(code: Code) -> str:
    """Its outputs are the symbols that a whole period sends, so the inverted ones are counted among those."""
    inverted = tuple(place for place, (_, output) in enumerate(code.sent) if output in code.inverted)
    settings = write_settings(replace(code, inverted=inverted), with_pattern=False)
    lines = [f"#! {line}" if line.startswith("inverted") else line for line in settings]
    return write_fsm(code) + "".join(f"\n{line}" for line in lines)


class Writer(NamedTuple):
    title: str
    write: Callable[[Code], str]


# The keys are public, as the values of --to.
WRITERS = {
    "polynomials": Writer("polynomials", write_polynomials),
    "latex": Writer("LaTeX", write_latex),
    "matlab": Writer("MATLAB or Octave", write_poly2trellis),
    "komm": Writer("komm", write_komm),
    "commpy": Writer("CommPy", write_commpy),
    "sionna": Writer("Sionna", write_sionna),
    "scikit-dsp-comm": Writer("scikit-dsp-comm", write_dsp_comm),
    "gnuradio": Writer("GNU Radio", write_gnu_radio),
    "fsm": Writer("GNU Radio .fsm", _write_fsm_file),
    "itpp": Writer("IT++", write_itpp),
    "aff3ct": Writer("AFF3CT", write_aff3ct),
    "c": Writer("C, for libfec or libcorrect", write_c_masks),
    "libosmocore": Writer("libosmocore", write_osmocom),
    "sage": Writer("Sage", write_sage),
}


def left_to_the_user(text: str) -> list[str]:
    """A sentence for each part of a code that a copy holds only in a comment."""
    parts = re.findall(r"(?m)^(?:#|%|//)! (puncture|inverted)", "" if text.startswith("G(D)") else text)
    doing = {"puncture": "puncture", "inverted": "invert an output"}
    return [
        f"This call does not {doing[part]}. Do that to its output; the last lines say which symbols." for part in parts
    ]
