"""This module computes the report of the command `simulate`: estimated error rates at each point of a channel.

A point is one level of noise: Eb/N₀ in dB, or the probability of an error or an erasure. The Document holds the
terminated code as its `block`, and a Tally holds the sums over one point's trials. An interval is a 95 % confidence
interval. A precision is the distance from the block error rate to the farther end of its interval, as a share of that
rate. Each point runs until it has that precision, or for exactly --trials blocks.
"""

from argparse import Namespace
from dataclasses import asdict, replace

from trellisgui.cli.loading import with_dual_flag
from trellisgui.cli.reports import Report, block_notes
from trellisgui.codes.block import BlockCode
from trellisgui.codes.faults import doubts_about_encoder
from trellisgui.computing.work import Work
from trellisgui.document.document import Document
from trellisgui.graphics.table import Cell, Column, PowerOfTen, Table
from trellisgui.graphics.text.rich import plain
from trellisgui.notation.measurements.channel_points import read_points
from trellisgui.simulation.channel import CHANNEL_KEYWORDS, Channel
from trellisgui.simulation.decoder import Decoder
from trellisgui.simulation.experiment import experiment_for
from trellisgui.simulation.tally import METHODS, PRECISION, Tally

_TITLES = ("block", "block from", "block to", "bit", "bit from", "bit to", "trials", "method")


def simulation_report(document: Document, arguments: Namespace, work: Work) -> Report:
    """Simulate the block code at each point that --ebn0, --crossover or --erasure lists."""
    from trellisgui.simulation.runs import last_tally  # here, because it loads numba

    block = replace(document.block, code=with_dual_flag(document, arguments).code)
    flag = next(flag for flag in CHANNEL_KEYWORDS if getattr(arguments, flag) is not None)
    points = read_points(getattr(arguments, flag), is_probability=flag != "ebn0")
    channels = [Channel(CHANNEL_KEYWORDS[flag], point) for point in points]
    for channel in channels:  # a bad last point should be refused before the first is simulated
        channel.check(block.code.q)
    decoder = Decoder(arguments.soft_bits, arguments.traceback, arguments.traceback_from)
    precision = arguments.precision or PRECISION
    tallies = [
        last_tally(experiment_for(block, channel, arguments.seed, work, decoder), work, precision, arguments.trials)
        for channel in work.each(channels, "points")
    ]

    first_title = "Eb/N0 (dB)" if flag == "ebn0" else flag
    columns = tuple(Column(plain(title)) for title in (first_title, *_TITLES))
    rows = [_row(channel.point, tally) for channel, tally in zip(channels, tallies, strict=True)]
    data: dict[str, object] = {
        "N": block.sections,
        "termination": block.termination.name,
        "crc": block.written_crc,
        "seed": arguments.seed,
    }
    if not decoder.is_ideal:
        data["decoder"] = asdict(decoder)
    if arguments.format == "json":  # `rate` refuses a rate too small for a float, which the other formats can show
        data["points"] = [
            {flag: channel.point, **vars(tally.rate())} for channel, tally in zip(channels, tallies, strict=True)
        ]
    notes = [f"Estimates for {decoder.name}, with 95 % intervals; seed {arguments.seed}."]
    if lead_in := decoder.lead_in(block.termination.end == "same"):
        notes.append(f"The decoder goes round the tail-biting block, from equal metrics at step −{lead_in}.")
    doubts = doubts_about_encoder(block.code, block.is_entered)
    return Report(_heading(block), Table(columns, rows), data, (*notes, *block_notes(block)), doubts=doubts)


def _heading(block: BlockCode) -> str:
    """Name the simulated code. A constant generator has no termination, and N is its number of blocks."""
    size = f"({block.length}, {block.dimension()}) code"
    if not block.code.is_block:
        return f"{size}, {block.termination.name}, N = {block.sections}"
    if block.sections == 1:
        return size
    return f"{size}, of N = {block.sections} blocks; it counts as wrong if any of them is"


def _row(point: float, tally: Tally) -> tuple[Cell, ...]:
    """Return one row of the table: the block and bit error rates, each followed by the ends of its interval.

    The row begins with the point, and ends with the number of trials and the estimator's name.
    """
    cells: list[Cell] = [point]
    for is_bit in (False, True):
        if logarithms := tally.log10_rate(is_bit):
            low, rate, high = map(PowerOfTen, logarithms)
            cells += [rate, low, high]
        else:  # no error of this kind was seen; the block rate's upper end bounds the bit rate too
            cells += [0, 0, tally.rate().block_interval[1]]
    return (*cells, tally.trials, METHODS[tally.method])
