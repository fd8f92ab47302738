"""This module runs the command `identify`, which prints the codes that a received stream holds, and how to decode it.

A Match is one such code with its evidence (see `identification/match.py`). A Work holds the budget and the progress.
"""

import json
import shlex
from argparse import Namespace

from trellisgui.cli.messages import print_result, say, warn
from trellisgui.cli.progress import progress_bar
from trellisgui.cli.running import work_for
from trellisgui.cli.words import open_samples, received_word
from trellisgui.computing.arrays import Reals
from trellisgui.computing.work import Work
from trellisgui.decoding.received import received_costs
from trellisgui.identification.match import Match
from trellisgui.notation.words.samples import Samples

_MOST_STRETCHES = 20  # in the text; JSON has them all
_MOST_PRINTED = 100_000  # samples; the message of a longer file would flood the terminal
_NOTHING = (
    "No code was found. The stream may be noise, too short or too noisy, or interleaved or scrambled after encoding. "
    "Or its code is unlisted and is punctured, has several inputs, or has more than 1,024 states."
)


def print_matches(arguments: Namespace) -> None:
    """Identify the stream that the command line gives, and print the matches as text or JSON."""
    from trellisgui.identification.search import identify_stream  # here, because it loads scipy

    work = work_for(arguments)
    values = _stream(arguments, work)
    with progress_bar(work):
        matches, skipped = identify_stream(values, work)
    if arguments.format == "json":
        print_result(json.dumps({"matches": [_as_data(match) for match in matches], "notes": skipped}) + "\n")
    elif matches:
        print_result("\n".join(_as_text(match, arguments) for match in matches))
    else:
        print_result("\n".join([_NOTHING, *_other_bit_order(arguments), *skipped]) + "\n")


def _other_bit_order(arguments: Namespace) -> list[str]:
    """Return a hint for a packed file, whose code is hidden if its bytes are unpacked from the wrong end."""
    other = {"packed": "packed-lsb", "packed-lsb": "packed"}.get(arguments.samples)
    return [f"If the bits of each byte are in the other order, use --samples {other}."] if other else []


def _stream(arguments: Namespace, work: Work) -> Samples | Reals:
    """Open a raw file without loading it, or read a text as soft values."""
    if arguments.samples:
        return open_samples(arguments)
    word = received_word(arguments, 2, work)
    costs, doubts = received_costs(word.values, 2, word.is_soft, work)
    say(*word.notes)
    warn(*word.doubts)
    if not arguments.levels:  # otherwise the values have been checked against those
        warn(*doubts)
    return costs[:, 1] - costs[:, 0]


def _as_data(match: Match) -> dict[str, object]:
    """Return a match for JSON. The keys are public, and are the names of its attributes."""
    return {
        "code": str(match.code),
        "offset": match.offset,
        "known_as": match.known_as,
        "check": match.check,
        "check_rate": match.check_rate,
        "error_rate": match.error_rate,
        "stretches": [stretch._asdict() for stretch in match.stretches],
        "notes": match.notes,
    }


def _as_text(match: Match, arguments: Namespace) -> str:
    """Describe a match, ending with the command that decodes it."""
    code = match.code
    lines = [str(code), *(match.known_as or ["This code is not in the library."])]
    lines += [
        f"Rate {code.k}/{code.n}, {code.entered_states:,} states, offset {match.offset}.",
        f"Estimated symbol error rate: {match.error_rate:.2%}.",
        f"Evidence: the parity check on the places {', '.join(map(str, match.check))} from a section's start, a word "
        f"of the dual code, holds at {match.check_rate:.1%} of the sections. Noise would give 50%.",
    ]
    for start, stop, rate in match.stretches[:_MOST_STRETCHES]:
        lines.append(f"It fits from symbol {start:,} to {stop:,}, where about {rate:.2%} are wrong.")
    if len(match.stretches) > _MOST_STRETCHES:
        lines.append(f"--format json lists all {len(match.stretches):,} stretches.")
    lines += match.notes
    if arguments.samples and len(open_samples(arguments)) > _MOST_PRINTED:
        lines.append("The message is long. Add -o FILE to the command below to write it to a file.")
    return "\n".join([*lines, "To decode it:", _decode_command(match, arguments)]) + "\n"


def _decode_command(match: Match, arguments: Namespace) -> str:
    """Return the command line that decodes the whole stream at the match's offset."""
    from trellisgui.identification.variants import library_encoders

    entry = library_encoders().get(match.code)
    words = ["trellisgui", "decode", entry.name if entry else str(match.code), arguments.word]
    if arguments.samples:
        words += ["--samples", arguments.samples]
    if arguments.levels:
        words += ["--levels", str(arguments.levels)]
    return shlex.join([*words, "--termination", "projection", "--offset", str(match.offset)])
