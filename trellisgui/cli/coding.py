"""What `encode`, `decode` and `simulate` print."""

import os
import sys
from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from trellisgui.cli.loading import FILE_NAME, with_dual_flag
from trellisgui.cli.reports import Report, block_notes
from trellisgui.codes.frame import Frame
from trellisgui.codes.termination import SUBCODE, termination_named
from trellisgui.computing.work import Work
from trellisgui.decoding.decoder import decode_frame, frame_posteriors, has_equal
from trellisgui.decoding.encoder import encode_frame
from trellisgui.decoding.received import message_symbols, received_costs
from trellisgui.document.document import Document
from trellisgui.errors import CodeError
from trellisgui.figures.table import Cell, Column, PowerOfTen, Table
from trellisgui.figures.text import plain
from trellisgui.notation import decoding
from trellisgui.notation.symbols import has_reals, read_points, read_reals, read_symbols, write_symbols
from trellisgui.simulation.channel import CHANNEL_KEYWORDS, Channel
from trellisgui.simulation.experiment import experiment_for
from trellisgui.simulation.tally import METHODS, PRECISION


def _text(given: str) -> str:
    """The argument itself, or what its file or standard input holds."""
    if given == "-":
        return decoding.decode(sys.stdin.buffer.read())
    if not (os.path.isfile(given) or FILE_NAME.fullmatch(given)):  # noqa: PTH113, since a long word is no valid path
        return given
    try:
        return decoding.decode(Path(given).read_bytes())
    except OSError as error:
        raise CodeError(f"{given} cannot be read: {error.strerror}.") from None


def _frame(document: Document, arguments: Namespace) -> tuple[Frame, list[str]]:
    termination = termination_named(arguments.termination) if arguments.termination else SUBCODE
    crc = document.block.crc
    frame = Frame(with_dual_flag(document, arguments).code, termination, crc)
    notes = []
    if not arguments.termination:
        notes.append(f"Zero-tail, with a tail of {frame.tail} steps. --termination has others.")
        entry = arguments.reading and arguments.reading.entry
        if entry and termination_named(entry.termination) != SUBCODE:
            usual = entry.termination
            notes.append(f"The window takes {entry.title} as {usual}: add --termination {usual}.")
    if crc:
        notes.append(f"The CRC is {crc}.")
    return frame, notes


def encoded(document: Document, arguments: Namespace, _work: Work) -> tuple[str, list[str]]:
    """The line to print, and the notes."""
    frame, notes = _frame(document, arguments)
    message = message_symbols(read_symbols(_text(arguments.word), frame.code.q), frame.code.q)
    return write_symbols(encode_frame(frame.for_message(len(message)), message).codeword.tolist(), frame.code.q), notes


def decoded(document: Document, arguments: Namespace, work: Work) -> tuple[str, list[str]]:
    frame, notes = _frame(document, arguments)
    text = _text(arguments.word)
    is_soft, q = arguments.soft or has_reals(text), frame.code.q
    if is_soft and not arguments.soft:
        notes.append("The values are taken as soft ones, ln P(0)/P(1): a positive one speaks for 0.")
    word = read_reals(text) if is_soft else read_symbols(text, q)
    costs = received_costs(word, q, is_soft)
    frame = frame.for_received(len(costs))
    if arguments.posteriors:
        if not is_soft or frame.crc:
            raise CodeError("--posteriors needs soft values, and takes no CRC.")
        return " ".join(f"{value:.9g}" for value in frame_posteriors(frame, costs, work)), notes
    found = decode_frame(frame, costs, work)
    differing = sum(costs[range(len(costs)), found.codeword] > 0)
    notes.append(f"The decoded codeword differs from the received word in {differing:,} of {len(costs):,} places.")
    if erased := word.count(None):
        notes.append(f"The erasures, {erased:,} in all, are not counted there.")
    if has_equal(frame, costs, found, work):
        notes.append("Another codeword is just as likely.")
    return write_symbols(found.message, q), notes


def simulation(document: Document, arguments: Namespace, work: Work) -> Report:
    from trellisgui.simulation.runs import last_tally

    block = replace(document.block, code=with_dual_flag(document, arguments).code)
    flag = next(flag for flag in CHANNEL_KEYWORDS if getattr(arguments, flag) is not None)
    channels = [Channel(CHANNEL_KEYWORDS[flag], point) for point in read_points(getattr(arguments, flag))]
    for channel in channels:
        channel.check(block.code.q)
    rows, points = list[tuple[Cell, ...]](), []
    for channel in channels:
        experiment = experiment_for(block, channel, arguments.seed, work)
        tally = last_tally(experiment, work, arguments.precision or PRECISION, arguments.trials)
        cells = list[Cell]()
        for is_bit in (False, True):
            if logs := tally.log10_rate(is_bit):
                low, rate, high = map(PowerOfTen, logs)
                cells += [rate, low, high]
            else:  # no error was seen, and the bound on the block rate holds for bits too
                cells += [0, 0, tally.rate().block_interval[1]]
        rows.append((channel.point, *cells, tally.trials, METHODS[tally.method]))
        if arguments.format == "json":  # a table can show a rate that is too small for a float
            points.append({flag: channel.point, **vars(tally.rate())})
    titles = "Eb/N0 (dB)" if flag == "ebn0" else flag, "block", "block from", "block to", "bit", "bit from", "bit to"
    table = Table(tuple(Column(plain(title)) for title in (*titles, "trials", "method")), rows)
    heading = f"({block.length}, {block.dimension()}) code, {block.termination.name}, N = {block.sections}"
    note = f"Estimates for maximum-likelihood decoding, with 95 % intervals; seed {arguments.seed}."
    data = {
        "N": block.sections,
        "termination": block.termination.name,
        "crc": block.crc and block.crc.hexadecimal,
        "seed": arguments.seed,
        "points": points,
    }
    return Report(heading, table, data, (note, *block_notes(block)))


WORD_COMMANDS = {"encode": encoded, "decode": decoded}
