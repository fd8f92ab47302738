"""Puts into words what is known of a capture, which is a long run of received symbols or soft values.

The Findings (see `capture_findings.py`) hold the Match, which is the code that was found, if there is one. A burst is a
stretch of the stream in which that code fits. A parity check is a word of the dual code.
"""

import math

from trellisgui.codes.code import Code
from trellisgui.document.listed import generated_title
from trellisgui.identification.match import fit_of
from trellisgui.views.decoding.capture_findings import Findings
from trellisgui.views.decoding.wording import count_text

_USUALLY_ENOUGH = 2000  # symbols; in a shorter stream, the lack of a match proves little


def percentage(share: float) -> str:
    """Write a share in per cent, with two significant digits. Near 100 % it is cut after one decimal instead."""
    if share > 0.99:
        return f"{int(1000 * share) / 10:g} %"
    return f"{float(f'{100 * share:.2g}'):g} %"


def _code_phrase(code: Code) -> str:
    """Name a code by its rate and its generators, and say which outputs are inverted."""
    phrase = generated_title(code) if code.puncture else f"rate-{code.k}/{code.n} code {generated_title(code)}"
    phrase = f"the code {phrase}" if code.puncture else f"the {phrase}"
    numbers = " and ".join(str(output + 1) for output in code.inverted)
    if numbers:
        phrase += f" with {'outputs' if len(code.inverted) > 1 else 'output'} {numbers} inverted"
    return phrase


def headline(findings: Findings) -> str:
    """Say in one sentence which code was found, or that none was."""
    if findings.match is None:
        return f"No code was found in these {count_text(findings.length, 'symbol')}."
    return f"Found {_code_phrase(findings.match.code)}."


def _bursts_sentence(findings: Findings) -> str:
    """Say how much of the stream the match explains, and with how many errors."""
    match = findings.match
    if match is None:
        return ""
    covered = sum(burst.stop - burst.start for burst in match.stretches)
    extent = f"{covered:,} of the {findings.length:,} symbols"
    if any(map(math.isnan, fit_of(match).error_rates)):
        extent = f"{covered:,} symbols of the parts that were read"
    return (
        f"It fits {extent}, in {count_text(len(match.stretches), 'burst')}, "
        f"where an estimated {percentage(match.error_rate)} of them are wrong."
    )


def evidence(findings: Findings) -> str:
    """Give the evidence for the match, or the likely reasons why there is none."""
    match = findings.match
    if match is None:
        reasons = "Check the format and the levels. The stream may also be too noisy, or be interleaved or scrambled."
        if findings.length < _USUALLY_ENOUGH:
            reasons = f"A code usually shows only in {_USUALLY_ENOUGH:,} symbols or more."
        return f"{reasons} The plot shows how the current code fits." if findings.fit else reasons
    check = (
        f"A parity check on {len(match.check)} symbols holds there {percentage(match.check_rate)} of the time, "
        "against 50 % in noise."
    )
    sentences = [*match.known_as, _bursts_sentence(findings), check]
    if not findings.is_of_match:
        sentences.append("The plot and the bits below are for the current code instead.")
    return " ".join(sentences)


def open_questions(findings: Findings) -> list[str]:
    """Return the sentences on what the stream cannot tell about the code that is plotted.

    A match's first note is true of every stream, so it goes last, where a short line of notes folds it away.
    """
    if findings.match is None or not findings.is_of_match:
        return []
    notes = [note for note in findings.match.notes if note not in findings.skipped]
    return notes[1:] + notes[:1]


def caption_title(findings: Findings) -> str:
    """Return the words with which the plot's caption begins."""
    return f"Fit along {findings.capture.title} of {_code_phrase(findings.code)}"


def caption_remarks(findings: Findings) -> list[str]:
    """Return the sentences that explain the plot to a reader, and sum it up."""
    sentences = [
        "Each point is the share of the symbols in a short bin that decoding changes.",
        "The dotted line is an estimate of that share in noise.",
    ]
    if findings.is_of_match:
        sentences.append(_bursts_sentence(findings).replace("It fits", "The code fits"))
    return sentences
