"""Connect the plot of error rates to simulation: which points to simulate, and how to show those that have come in.

The document holds the user's codes and options. It also keeps a tally, the trials and errors so far, for each block
code and each point of a channel that has been simulated. The window's Simulate button and the option `simulate` both
add to the tallies through `simulated`. A sweep simulates one code at ever quieter points, until its rate is low enough.

A channel's point is its Eb/N₀ in decibels, or its probability of an error or erasure. The abscissa is the point's x on
the plot: the same decibels, or log₁₀ of the probability. A ShownCode is one of the codes in the plot, or its dual.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from trellisgui.codes.block import BlockCode
from trellisgui.computing.work import Work
from trellisgui.document.document import Document
from trellisgui.document.points import Simulated, block_name
from trellisgui.errors import CodeError
from trellisgui.graphics.charts.chart import Series
from trellisgui.graphics.sheet import Note, remark
from trellisgui.graphics.table import PowerOfTen
from trellisgui.graphics.text.rich import Rich, plain
from trellisgui.simulation.channel import Channel
from trellisgui.simulation.sweep import sweep_tallies
from trellisgui.simulation.tally import METHODS, Tally
from trellisgui.views.common.options import ONE_SIDE, Option
from trellisgui.views.common.shown_codes import ShownCode, compared_codes
from trellisgui.views.error_rates.channel_options import DOWN_TO, ERROR, abscissa, abscissas, channel_of, is_gaussian

SIMULATE = Option(
    "simulate",
    "Simulate",
    "Draw the simulated points that the document holds, or first simulate all that are missing",
    {"saved": "Saved points", "all": "All points"},
    "saved",
    is_counted=True,
    matters=lambda _: False,  # the window has a button instead
)

ABSCISSA_DIGITS = 9  # decimals to which an abscissa is rounded, so that it can be looked up

_MARK_SIZE = 1.25  # times the usual size, to stand out on a curve
_MARK_RADIUS = 0.008  # roughly, as a share of a printed plot's height; a shorter bar is hidden by its mark


class SimulationPlan(NamedTuple):
    """A SimulationPlan says what a press of Simulate does."""

    blocks: tuple[BlockCode, ...]
    channels: tuple[Channel, ...]  # from the noisiest to the quietest
    floor: int  # log₁₀ of the error rate at which a sweep stops
    is_bit: bool  # whether that is the rate of bit errors, or of block errors


def plan_of(document: Document) -> SimulationPlan:
    """Plan to simulate the shown codes at every second abscissa. A plot of the duals gets a plan with no codes."""
    points = abscissas(document)[::2]
    if not is_gaussian(document):  # the probabilities are rounded, so that saved tallies can be looked up by them
        points = [float(f"{10**power:.12g}") for power in reversed(points)]
    channels = tuple(Channel(channel_of(document), point) for point in points)
    blocks = tuple(listed.block for _, listed in compared_codes(document) if ONE_SIDE.of(document) == "code")
    return SimulationPlan(blocks, channels, -DOWN_TO.of(document), ERROR.of(document) == "bit")


def tallies_of(document: Document, block: BlockCode) -> dict[float, Tally]:
    """Return the document's tallies for this block code on the channel that is shown, by the channel's point.

    A dual has none, since duals are not simulated. A tally at a probability of 0 is left out.
    """
    if block.dual:
        return {}
    name = block_name(block)
    channel = channel_of(document)
    tallies = {}
    for saved in document.simulated:
        can_be_plotted = channel == "awgn" or saved.point > 0  # a probability of 0 has no logarithm
        if saved.block == name and saved.channel == channel and can_be_plotted:
            tallies[saved.point] = saved.tally
    return tallies


def simulated(document: Document, work: Work) -> Iterator[Simulated]:
    """Carry out the document's plan, going on from the tallies that it holds, and yield each updated tally."""
    plan = plan_of(document)
    if not plan.blocks:
        raise CodeError("The dual is not simulated here. Make it the code first.")
    channel_name = channel_of(document)
    known = {}
    for block in plan.blocks:
        for point, tally in tallies_of(document, block).items():
            known[block, Channel(channel_name, point)] = tally
    for (block, channel), tally in sweep_tallies(*plan, known, work):
        yield Simulated(block_name(block), channel_name, channel.point, tally)


def simulated_rates(document: Document, shown_code: ShownCode) -> dict[float, tuple[float, float, float]]:
    """Return, by abscissa, log₁₀ of the 95 % interval's lower end, of the error rate, and of the upper end.

    A point at which no error was seen is left out.
    """
    is_bit = ERROR.of(document) == "bit"
    rates = {}
    for point, tally in sorted(tallies_of(document, shown_code.block).items()):
        if interval := tally.log10_rate(is_bit):
            rates[round(abscissa(document, point), ABSCISSA_DIGITS)] = interval
    return rates


def simulated_series(document: Document, shown_code: ShownCode, code_name: Rich) -> list[Series]:
    """Return the intervals as vertical bars and the simulated rates as marks, or nothing if there are none.

    `code_name` is the code's short name, which is empty if it is the only one.
    """
    intervals = simulated_rates(document, shown_code)
    if not intervals:
        return []
    bar_x = []
    bar_y = []
    for x, (low, _, high) in intervals.items():
        bar_x += [x, x]
        bar_y += [low, high]
    bars = Series(f"{shown_code.key}/intervals", (), bar_x, bar_y, shown_code.ink, is_paired=True)

    rates = [rate for _, rate, _ in intervals.values()]
    marks = shown_code.marks(list(intervals), rates, [PowerOfTen(rate) for rate in rates])
    name = code_name + plain(", simulated") if code_name else plain("simulated")
    return [bars, replace(marks, key=f"{shown_code.key}/simulated", name=name, short_name=(), size=_MARK_SIZE)]


def _description(tallies: dict[float, Tally], unit: str) -> str:
    """Say over which points each method of simulation was used, and how wide the widest interval is.

    A tally's `precision` gives the size of its block error rate's interval relative to that rate.
    """
    uses = []
    for method, wording in METHODS.items():
        points = sorted(point for point, tally in tallies.items() if tally.method == method)
        if points:
            ends = dict.fromkeys([f"{points[0]:.3g}", f"{points[-1]:.3g}"])  # a single point is named once
            uses.append(f"by {wording} at {' to '.join(ends)}{unit}")
    widest = max(tally.precision() for tally in tallies.values())
    width = "open where no error was seen yet"
    if widest < math.inf:
        width = f"within {100 * widest:.0f}\u00a0%"
    return f"Simulated {', and '.join(uses)}. The 95 % intervals of the block rates are {width}."


def _sampled_points(sampled: Sequence[float], counted: Sequence[float]) -> str:
    """Say which points come from importance sampling, given their error rates and those of the other points."""
    if not counted:
        return "The error rates are simulated"
    if len(sampled) == 1:
        return "The lowest point is simulated" if sampled[0] < min(counted) else "One point is simulated"
    if max(sampled) < min(counted):
        return f"The {len(sampled)} lowest points are simulated"
    return f"Of the points, {len(sampled)} are simulated"


def simulation_remarks(document: Document, shown: Sequence[ShownCode]) -> list[Note]:
    """Return the caption's sentences on the method and the precision of the simulated points that are in the plot.

    A tally's method is "counting" for a plain count of errors, or "union" for importance sampling of the union bound.
    """
    rates: dict[str, list[float]] = {method: [] for method in METHODS}
    reaches = []  # of each interval on its longer side, as a share of the rate
    for shown_code in shown:
        for tally in tallies_of(document, shown_code.block).values():
            interval = tally.log10_rate(ERROR.of(document) == "bit")
            if interval and interval[1] >= -DOWN_TO.of(document):
                low, rate, high = interval
                rates[tally.method].append(rate)
                reaches.append(max(10 ** (high - rate) - 1, 1 - 10 ** (low - rate)))
    if not reaches:
        return []
    notes = []
    if rates["union"]:
        subject = _sampled_points(rates["union"], rates["counting"])
        notes.append(remark(f"{subject} with importance sampling."))
    text = f"The 95 % confidence intervals are within {math.ceil(100 * max(reaches))}\u00a0% of the simulated rates"
    if math.log10(1 + max(reaches)) > _MARK_RADIUS * DOWN_TO.of(document):
        text += ", and show as bars where they exceed the marks"
    return [*notes, remark(f"{text}.")]


def simulation_notes(document: Document, shown: Sequence[ShownCode]) -> list[Note]:
    """Return a note on how each code with tallies was simulated, beginning with the code that the user is editing."""
    unit = " dB" if is_gaussian(document) else ""
    notes = []
    for shown_code in sorted(shown, key=lambda shown_code: not shown_code.is_current):
        if tallies := tallies_of(document, shown_code.block):
            notes.append(Note(shown_code.prefix + plain(_description(tallies, unit))))
    return notes
