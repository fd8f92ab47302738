"""This module writes the warning about a word that fits badly, with what to type for each suggestion.

`misfit.py` finds the suggestions. The command line and Python each have their own way to take one, and each decodes
through an `Adviser`. The Frame in these functions holds the code, the termination and the CRC that the user gave, and
`costs[place, symbol]` is the word, as in `received.py`.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from trellisgui.codes.code import Code
from trellisgui.codes.frame import Frame
from trellisgui.codes.termination import PROJECTION
from trellisgui.codes.writing import write_matrix, write_settings
from trellisgui.computing.arrays import Reals
from trellisgui.computing.work import Work
from trellisgui.decoding.decoder import Decoded, decode_frame
from trellisgui.decoding.misfit import Misfit, Suggestion, counted, find_misfit
from trellisgui.errors import CodeError
from trellisgui.notation.reader import read_code
from trellisgui.notation.words.levels import Levels
from trellisgui.notation.writers import write_octal

_LONGEST_CODE = 400  # characters; a longer text would bury the warning


def _code_text(code: Code) -> str:
    """Write a code on one line, in octal if that reads back as the same encoder without a doubt."""
    settings = write_settings(code)
    if code.q == 2 and len(code.generator) == 1 and not code.is_block:
        octal = " ".join([f"({write_octal(code, 'matlab')})", *settings])
        try:
            reading = read_code(octal)
            if reading.code == code and not reading.doubts:
                return octal
        except CodeError:
            pass
    return " ".join([write_matrix(code), *settings])


def _code_steps(frame: Frame, suggestion: Suggestion, template: str) -> list[str]:
    """Return the step that changes the code, if it changes. The template has {} for the code's text."""
    if suggestion.code == frame.code:
        return []
    text = _code_text(suggestion.code)
    return [template.format(text) if len(text) <= _LONGEST_CODE else "rearrange the generator matrix in that way"]


def _end_steps(suggestion: Suggestion, erasure: str) -> list[str]:
    """Return the steps that cut or pad the word. `erasure` is how one is written."""
    if suggestion.offset == suggestion.end_offset == 1:
        return ["leave out the first and the last symbol"]
    steps = []
    for number, end, beside in ((suggestion.offset, "first", "before"), (suggestion.end_offset, "last", "after")):
        if number > 0:
            steps.append(f"leave out the {end} {'symbol' if number == 1 else counted(number, 'symbol')}")
        elif number < 0:
            steps.append(f"put {counted(-number, 'erasure')} ({erasure}) {beside} the word")
    return steps


def _warning(misfit: Misfit, steps_for: Callable[[Suggestion], list[str]]) -> str:
    sentences = [misfit.finding]
    for suggestion in misfit.suggestions:
        *earlier, last = steps_for(suggestion)
        steps = f"{', '.join(earlier)} and {last}" if earlier else last
        sentences += [suggestion.sentence, f"For that, {steps}."]
    return " ".join([*sentences, misfit.caveat]).strip()


class GivenFlags(NamedTuple):
    """GivenFlags holds what the advice must know of a command line in order to work when it is followed."""

    levels: Levels  # by which the word was read
    other_byte_order: str  # the step that reverses the word's bytes
    offset: int  # the symbols that --offset has already skipped
    of_code: tuple[str, ...]  # the flags, such as --puncture, that would alter the text of a suggested code


def command_line_warning(misfit: Misfit, frame: Frame, given: GivenFlags) -> str:
    """Write the warning for the command `decode`."""

    def steps_for(suggestion: Suggestion) -> list[str]:
        steps = _code_steps(frame, suggestion, 'give the code as "{}"')
        if steps and given.of_code:
            steps[0] += f" without {' or '.join(given.of_code)}"
        if suggestion.has_bytes_reversed:
            steps.append(given.other_byte_order)
        flags = []
        if suggestion.is_complemented:
            flags.append(f"--levels={given.levels.swapped}")
        if suggestion.termination != frame.termination:
            flags.append(f"--termination {suggestion.termination.name}")
        # A library code brings its CRC along, which the text of a changed code does not.
        if suggestion.crc != frame.crc or (frame.crc and suggestion.code != frame.code):
            crc = suggestion.crc.written if suggestion.crc else "none"
            flags.append(f'--crc "{crc}"' if " " in crc else f"--crc {crc}")
        if suggestion.offset and given.offset + suggestion.offset >= 0:
            flags.append(f"--offset {given.offset + suggestion.offset}")
            is_cut_by_flag = suggestion.termination == PROJECTION  # --offset then also drops an unfinished end
            suggestion = replace(suggestion, offset=0, end_offset=0 if is_cut_by_flag else suggestion.end_offset)
        if flags:
            steps.append(f"use {' '.join(flags)}")
        return steps + _end_steps(suggestion, "?")

    return _warning(misfit, steps_for)


def python_warning(misfit: Misfit, frame: Frame, is_soft: bool) -> str:
    """Write the warning for the functions `decode` and `posteriors`."""

    def steps_for(suggestion: Suggestion) -> list[str]:
        steps = _code_steps(frame, suggestion, 'use parse_code("{}")')
        if suggestion.has_bytes_reversed:
            steps.append('reverse each group of 8 bits (numpy.unpackbits has bitorder="little")')
        if suggestion.is_complemented:
            steps.append("pass -x for each value x" if is_soft else "pass 1 - x for each bit x")
        if suggestion.termination != frame.termination:
            steps.append(f'pass termination="{suggestion.termination.name}"')
        if suggestion.crc != frame.crc:
            steps.append(f'pass crc="{suggestion.crc.written}"' if suggestion.crc else "pass crc=None")
        return steps + _end_steps(suggestion, "None")

    return _warning(misfit, steps_for)


class Adviser(NamedTuple):
    """An Adviser decodes words, and speaks up when a mistaken convention explains why one fits badly."""

    write: Callable[[Misfit, Frame], str]  # puts a Misfit into words
    warn: Callable[[str], object]
    work: Work

    def frame_for(self, frame: Frame, costs: Reals) -> Frame:
        """Return the frame at the word's length. If no codeword has that length, the error says what would fit."""
        try:
            return frame.for_received(len(costs))
        except CodeError as error:
            misfit = find_misfit(frame, costs, self.work)
            if not misfit:
                raise
            raise CodeError(f"{error} {self.write(replace(misfit, finding=''), frame)}") from None

    def judge(self, frame: Frame, costs: Reals, codeword: Sequence[int] | None = None) -> Misfit | None:
        """Warn of the word's Misfit, if it has one, and return it."""
        misfit = find_misfit(frame, costs, self.work, codeword)
        if misfit:
            self.warn(self.write(misfit, frame))
        return misfit

    def decode(self, frame: Frame, costs: Reals) -> Decoded:
        """Decode and judge a word. With a CRC the warning comes first, since the decoder may search long in vain."""
        if not frame.crc:
            decoded = decode_frame(frame, costs, self.work)
            self.judge(frame, costs, decoded.codeword)
            return decoded
        misfit = self.judge(frame, costs)
        try:
            return decode_frame(frame, costs, self.work)
        except CodeError as error:
            if not misfit:
                raise
            raise CodeError(f"{error} {misfit.finding} {misfit.suggestions[0].sentence}") from None
