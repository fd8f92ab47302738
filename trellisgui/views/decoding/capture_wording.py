"""Puts into words what is known of a capture, which is a long run of received symbols or soft values.

The Findings (see `capture_findings.py`) hold the Match, which is the code that was found, if there is one. A burst is a
stretch of the stream in which that code fits. A parity check is a word of the dual code.
"""

import math

from trellisgui.codes.code import Code
from trellisgui.document.listed import generated_title
from trellisgui.identification.match import Match, fit_of
from trellisgui.views.decoding.capture_findings import Findings
from trellisgui.views.decoding.wording import count_text

_USUALLY_ENOUGH = 2000  # symbols; in a shorter stream, the lack of a match proves little
_EXACTLY = "Exactly the code of "  # begins a match's sentence on the standards that have just its code
_STILL_TO_DO = (
    "If the link uses them, differential decoding (NRZ-M), descrambling and the search for frames "
    "still have to be done on the decoded bits."
)


def percentage(share: float) -> str:
    """Write a share in per cent, with two significant digits. Near 100 % it is cut after one decimal instead."""
    if share > 0.99:
        return f"{int(1000 * share) / 10:g}\u00a0%"
    return f"{float(f'{100 * share:.2g}'):g}\u00a0%"


def code_name(code: Code) -> str:
    """Name a code by its generators, and say which outputs are inverted."""
    phrase = generated_title(code)
    numbers = " and ".join(str(output + 1) for output in code.inverted)
    if numbers:
        phrase += f" with {'outputs' if len(code.inverted) > 1 else 'output'} {numbers} inverted"
    return phrase


def _code_phrase(code: Code) -> str:
    """Name a code within a sentence, with its rate. A punctured code's name already has that."""
    return f"the code {code_name(code)}" if code.puncture else f"the rate-{code.k}/{code.n} code {code_name(code)}"


def _nearest_name(match: Match) -> list[str]:
    """Return one sentence on the nearest code of the library, if there is any. The notes name the others."""
    if match.known_as and match.known_as[0].startswith(_EXACTLY):
        first_name = match.known_as[0].removeprefix(_EXACTLY).removesuffix(".").split(", ")[0]
        return [f"It is the code of {first_name}."]
    return list(match.known_as[:1])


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
    if len(match.stretches) == 1:
        burst = match.stretches[0]
        extent = f"symbols {burst.start:,} to {burst.stop - 1:,} of {findings.length:,}"
    if any(map(math.isnan, fit_of(match).error_rates)):
        extent = f"{covered:,} symbols of the parts that were read"
    return (
        f"It fits {extent}, in {count_text(len(match.stretches), 'burst')}, "
        f"with an estimated {count_text(round(match.error_rate * covered), 'error')} ({percentage(match.error_rate)})."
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
        f"That is far beyond chance: a parity check holds there {percentage(match.check_rate)} of the time, "
        "against 50\u00a0% in noise."
    )
    sentences = [*_nearest_name(match), _bursts_sentence(findings), check]
    if not findings.is_of_match:
        sentences.append("The plot and the bits below are for the current code instead.")
    return " ".join(sentences)


def open_questions(findings: Findings) -> list[str]:
    """Return the sentences on what is left to do, on what the stream cannot tell, and on the code's other names.

    A match's first note is true of every stream, so it goes further back, where a short line of notes folds it away.
    """
    if findings.match is None or not findings.is_of_match:
        return [_STILL_TO_DO] if findings.capture.is_decoded else []
    notes = [note for note in findings.match.notes if note not in findings.skipped]
    return [_STILL_TO_DO, *notes[1:], *notes[:1], *findings.match.known_as]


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
