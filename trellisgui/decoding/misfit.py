"""This module says why a received word fits its code badly, if a mistaken convention explains it.

The command `decode`, the Python functions and the window call `find_misfit`. Each Suggestion in its result holds a
change as data, and `misfit_advice.py` says what to type for it. `misfit_search.py` finds the changes of the code, the
termination and the word, and `misfit_crc.py` those of the CRC. Both bound the probability of a false alarm.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from trellisgui.codes.code import Code
from trellisgui.codes.crc import Crc
from trellisgui.codes.frame import Frame
from trellisgui.codes.termination import Termination
from trellisgui.computing.arrays import Reals
from trellisgui.computing.work import Work
from trellisgui.decoding.encoder import as_sent
from trellisgui.decoding.misfit_changes import Change
from trellisgui.decoding.misfit_crc import CrcFinding, crc_failure, inner_fit, preset_for
from trellisgui.decoding.misfit_search import Finding, better_conventions
from trellisgui.decoding.misfit_stretch import Trial
from trellisgui.errors import CodeError

_TERMINATION_CAUSES = {
    "subcode": "it has a zero tail",
    "truncated": "it starts in state zero and has no tail",
    "tail-biting": "it is tail-biting",
    "projection": "it is a stretch of a stream, with a free start and end",
    "reverse-truncated": "it has a free start and a zero tail",
}


@dataclass(frozen=True)
class Suggestion:
    """A Suggestion is one way to read a word so that it fits.

    The code, the termination and the CRC are those to decode with, whether or not they have changed. The word is first
    reversed in each byte, then complemented, and then cut or padded; `changed_word` does all three.
    """

    title: str  # a few words for a button, such as "Swap the outputs"
    sentence: str  # what was found, without what to type
    code: Code
    termination: Termination
    crc: Crc | None
    has_bytes_reversed: bool = False  # each group of 8 bits is to be taken in the other order
    is_complemented: bool = False  # the levels of 0 and 1 are to be exchanged
    offset: int = 0  # so many symbols are to be dropped at the start; if it is negative, erasures are added
    end_offset: int = 0  # the same at the end

    def changed_word(self, values: Sequence[float | None], is_soft: bool) -> list[float | None]:
        """Return the symbols or soft values as this suggestion reads them. None is an erasure."""
        change = Change(has_bytes_reversed=self.has_bytes_reversed, offset=self.offset, end_offset=self.end_offset)
        word = [values[place] if place >= 0 else None for place in change.places(len(values)).tolist()]
        if not self.is_complemented:
            return word
        total = 0 if is_soft else 1  # of a value and its complement
        return [None if value is None else total - value for value in word]


@dataclass(frozen=True)
class Misfit:
    """A Misfit says that a word fits badly, and lists the ways to read it that fit much better, the simplest first."""

    finding: str  # a sentence on the word as it was given
    suggestions: tuple[Suggestion, ...]
    caveat: str = ""  # a sentence on what the word cannot show


def find_misfit(
    frame: Frame, costs: Reals, work: Work, codeword: Sequence[int] | None = None, is_thorough: bool = False
) -> Misfit | None:
    """Return the Misfit of a word, or None if it fits, or if nothing but noise explains why it does not.

    `costs[place, symbol]` comes from `received.py`. The frame need not have a length, and no codeword need have that of
    the word. A caller who has decoded a word without a CRC saves time by passing the `codeword`. With a CRC, call this
    before the decoder, whose search for a passing codeword may be long. `is_thorough` has other conventions tried
    even on a word that fits quite well.
    """
    if not frame.crc:
        finding = better_conventions(frame, costs, work, codeword, is_thorough)
        return _convention_misfit(frame, finding) if finding else None
    try:
        inner = inner_fit(frame.for_received(len(costs)), costs, work)
    except CodeError:  # no codeword has this length
        inner = None
    inner_codeword = None
    if inner:
        inner_codeword = as_sent(inner.frame, inner.trellis.symbols_of(inner.path)[1]).tolist()
    if finding := better_conventions(frame, costs, work, inner_codeword, is_thorough):
        return _convention_misfit(frame, finding)
    if inner and (failure := crc_failure(inner, frame.crc, costs, work)):
        return _crc_misfit(inner.frame, frame.crc, failure)
    return None


def counted(number: int, noun: str) -> str:
    """Write a number with its noun, as in "1 symbol" and "2 symbols"."""
    return f"{number:,} {noun}" if number == 1 else f"{number:,} {noun}s"


def _causes_in_code(change: Change, code: Code) -> list[tuple[str, str]]:
    """Describe each change of the code by a title and by a clause that can follow "if"."""
    causes = []
    moved = [str(new + 1) for new, old in enumerate(change.order) if new != old]
    if change.order and code.is_block:
        causes.append(("reverse each block", "the symbols of each block are in the reverse order"))
    elif len(moved) == 2:
        outputs = "the outputs" if code.outputs == 2 else f"outputs {moved[0]} and {moved[1]}"
        causes.append((f"swap {outputs}", f"{outputs} are swapped"))
    elif moved:
        order = ", ".join(str(old + 1) for old in change.order)
        causes.append(("reorder the outputs", f"the outputs are sent in the order {order}"))
    if change.is_reversed:
        causes.append(("reverse the generators", "the generators are read in the other bit order"))
    for output in change.inverted:
        if output in change.changed_code(code).inverted:
            causes.append((f"invert output {output + 1}", f"output {output + 1} is inverted"))
        else:
            causes.append((f"do not invert output {output + 1}", f"output {output + 1} is not inverted"))
    if change.phase:
        causes.append(("shift the puncturing", f"the puncturing pattern starts at its step {change.phase + 1}"))
    return causes


def _causes_in_word(change: Change, is_hard: bool) -> list[tuple[str, str]]:
    """Describe each change of the word or its termination by a title and by a clause that can follow "if"."""
    causes = []
    if change.has_bytes_reversed:
        causes.append(("reverse each byte", "the bits of each byte are in the other order"))
    if change.is_complemented and is_hard:
        causes.append(("complement the bits", "every bit is complemented, as by the other sign"))
    elif change.is_complemented:
        causes.append(("use the other sign", "the values have the other sign"))
    if change.offset > 0:
        symbols = counted(change.offset, "symbol")
        causes.append((f"skip {symbols}", f"it is read from an offset of {symbols}"))
    elif change.offset < 0:
        symbols = counted(-change.offset, "symbol")
        causes.append((f"shift by {symbols}", f"it lacks {symbols} at its start"))
    elif change.end_offset > 0:
        symbols = counted(change.end_offset, "symbol")
        causes.append((f"drop {symbols} at the end", f"it has {symbols} too many at its end"))
    elif change.end_offset < 0:
        symbols = counted(-change.end_offset, "symbol")
        causes.append((f"pad the end by {symbols}", f"it lacks {symbols} at its end"))
    if change.termination:
        name = change.termination.name
        causes.append((f"use {name}".replace("subcode", "zero-tail"), _TERMINATION_CAUSES[name]))
    return causes


def _convention_suggestion(frame: Frame, trial: Trial, is_first: bool) -> Suggestion:
    change = trial.change
    causes = _causes_in_code(change, frame.code) + _causes_in_word(change, trial.sizes.is_hard)
    title = ", ".join(title for title, _ in causes)
    fits = "fits" if is_first else "also fits"
    closeness = f"with {counted(trial.fit.errors, 'error')}" if trial.fit.errors else "exactly"
    termination = trial.fit.frame.termination
    return Suggestion(
        title.capitalize(),
        f"It {fits} {closeness} if {' and '.join(clause for _, clause in causes)}.",
        trial.fit.frame.code,
        termination,
        frame.crc if termination.is_closed else None,
        change.has_bytes_reversed,
        change.is_complemented,
        change.offset,
        change.end_offset,
    )


def _convention_misfit(frame: Frame, finding: Finding) -> Misfit:
    suggestions = tuple(_convention_suggestion(frame, trial, not rank) for rank, trial in enumerate(finding.trials))
    sentence = "The word's length does not fit."
    if finding.errors is not None:
        places = f"its first and last places, {finding.places:,} in all"
        if not finding.is_stretch:
            places = f"{finding.places:,} places"
        sentence = f"The word fits badly, with {counted(finding.errors, 'error')} in {places}."
    caveat = ""
    if finding.hides_complement:
        caveat = "The word cannot show which outputs are the inverted ones, so the message may come out complemented."
    elif len(suggestions) > 1:
        caveat = "The word cannot show which of these is right."
    return Misfit(sentence, suggestions, caveat)


def _crc_misfit(frame: Frame, crc: Crc, failure: CrcFinding) -> Misfit:
    def with_crc(title: str, sentence: str, other: Crc | None) -> Suggestion:
        return Suggestion(title, sentence, frame.code, frame.termination, other)

    def register(value: int) -> str:
        return f"0x{value:0{(crc.degree + 3) // 4}X}"

    suggestions = []
    for other in failure.known:
        traits = [] if other.polynomial == crc.polynomial else [f"the polynomial {other.hexadecimal}"]
        traits.append(other.additions or "no preset or mask")
        named = f"{other.name}, which has" if other.name else "the CRC that has"
        suggestions.append(with_crc(f"Use {other.title}", f"It passes {named} {' and '.join(traits)}.", other))
    if failure.passes_complemented:
        passing = with_crc("Complement the bits", "It passes if every bit is complemented, as by the other sign.", crc)
        suggestions.append(replace(passing, is_complemented=True))
    if failure.passing_cut:
        offset, end_offset = failure.passing_cut
        symbols = counted(offset + end_offset, "symbol")
        end = "start" if offset else "end"
        passing = with_crc(f"Drop {symbols} at the {end}", f"It passes if it has {symbols} too many at its {end}.", crc)
        suggestions.append(replace(passing, offset=offset, end_offset=end_offset))
    if not suggestions:
        sentence = "The sender may add that mask to the check bits."
        if preset := preset_for(crc, failure.mask, frame.message_length):
            sentence = f"The sender may add that mask, or use the preset {register(preset.init)}, which does the same."
        masked = replace(crc, xorout=crc.xorout ^ failure.mask)
        suggestions.append(with_crc(f"Use the mask {register(failure.mask)}", sentence, masked))
        suggestions.append(with_crc("Decode without the CRC", "The word may have another CRC, or none.", None))
    closeness = "an exact codeword of the inner code"
    if failure.errors:
        closeness = f"a codeword of the inner code with {counted(failure.errors, 'error')}"
    finding = f"The word is {closeness}, but fails its CRC by the mask {register(failure.mask)}."
    return Misfit(finding, tuple(suggestions))
