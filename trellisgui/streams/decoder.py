"""This module decodes a stream of soft values of any length, on all cores and in bounded memory.

The calling thread reads the stream and cuts it into pieces (`pieces.py`). Other threads decode the overlapping windows
of a few pieces at a time (`windows.py`). The calling thread then joins their paths in order (`seams.py`), counts the
disagreements (`fit.py`) and hands the bits on. A large block code needs no windows, since its words are independent,
so its pieces go to the ordinary decoder.

A soft value is ln P(0)/P(1) at any scale, and 0 or NaN is an erasure. A `Frame` (see `codes/frame.py`) holds the code
and its termination, and its length is ignored here. A `Work` holds the budget of memory, the progress and the flag
that cancels. A doubt is a sentence that the user will get as a warning.
"""

from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from trellisgui.algebra.field import Matrix
from trellisgui.codes.frame import Frame, sent_places
from trellisgui.computing.arrays import Singles
from trellisgui.computing.work import CORES, Cost, Work
from trellisgui.decoding.block_trellis import BlockTrellis
from trellisgui.decoding.decoder import likeliest_path
from trellisgui.decoding.encoder import as_inverted
from trellisgui.decoding.misfit import Misfit
from trellisgui.decoding.soft_values import made_finite
from trellisgui.decoding.tables import SECONDS_PER_BRANCH, Indices, tables_cost
from trellisgui.decoding.trellises import decoding_trellis
from trellisgui.errors import CodeError
from trellisgui.streams.choice import why_not_a_stream
from trellisgui.streams.fit import FitCounter, StreamFit
from trellisgui.streams.kernels.symbols import bits_along
from trellisgui.streams.pieces import Piece, StepReader, cut_into_pieces, whole_steps
from trellisgui.streams.seams import PathJoiner
from trellisgui.streams.windows import WindowDecoder

CHUNK_VALUES = 2**19  # a good number of values to read at a time

_WAITING_PIECES = 2  # so many more pieces than threads are under way, so that no thread waits for the reader
_BLOCK_PIECE_VALUES = 2**16  # in a piece of a block code's stream, at most
_BLOCK_PIECE_BYTES = 2**27  # an estimate of the most that the ordinary decoder needs for such a piece
_SAFE_SIZES = (1e-20, 1e20)  # an array whose typical size lies outside is scaled before it becomes float32

_Result = TypeVar("_Result")


class Stretch(NamedTuple):
    """A Stretch is a run of decoded steps. Each of its arrays has a row for each step.

    It holds the soft values, the encoder's inputs, and its outputs after any inversion but before puncturing.
    """

    values: Singles
    inputs: Matrix
    outputs: Matrix


@dataclass(frozen=True, eq=False)
class StreamReport:
    """A StreamReport says how the decoding of a stream went.

    `values` were read, of which the last `left_out` made no whole step, and they gave `bits` of message. `mended`
    counts the seams at which neighbouring windows disagreed, and that were decoded again. The `notes` are routine
    sentences for the user, and the `doubts` are warnings. `judging.py` adds the `misfit`, if it finds one.
    """

    values: int
    left_out: int
    bits: int
    fit: StreamFit
    mended: int
    notes: tuple[str, ...]
    doubts: tuple[str, ...]
    misfit: Misfit | None = None


class DecodedStream(NamedTuple):
    """This holds the message bits of an array, the bits that were sent for them, and the report."""

    message: Matrix
    codeword: Matrix
    report: StreamReport


def _in_order(
    function: Callable[[Piece], _Result], pieces: Iterable[Piece], threads: int, work: Work
) -> Generator[tuple[Piece, _Result]]:
    """Yield each piece with the function's result for it. Threads work ahead, but only by a few pieces."""
    pending: deque[tuple[Piece, Future[_Result]]] = deque()
    executor = ThreadPoolExecutor(threads, "trellisgui-stream")
    try:
        for piece in pieces:
            work.check()
            pending.append((piece, executor.submit(function, piece)))
            while len(pending) > (0 if piece.is_last else threads + _WAITING_PIECES):
                oldest, future = pending.popleft()
                result = future.result()
                work.check()  # a cancelled kernel's result is of no use
                yield oldest, result
    except KeyboardInterrupt:
        work.cancel()  # or the threads would finish their pieces first
        raise
    finally:
        executor.shutdown(cancel_futures=True)


def _admit(frame: Frame, steps: int | None, seconds_a_step: float, piece_bytes: float, tables: Cost, work: Work) -> int:
    """State the cost of a stream to `work`, which may refuse it, and return how many threads the budget allows."""
    affordable = (work.budget - tables.memory) // piece_bytes - 1  # the calling thread also decodes, when it mends
    threads = int(max(1, min(CORES, affordable)))
    cost = Cost((steps or 0) * seconds_a_step / threads, (threads + 1) * piece_bytes).plus(tables)
    if steps is None:  # a stream of unknown length has no estimate that it could overrun
        cost = cost._replace(seconds=0)
    subject = (
        "Decoding this stream"
        if frame.code.is_block
        else f"Decoding a stream on 2^{sum(frame.code.row_degrees)} states"
    )
    work.admit(cost, subject, "Use a smaller code, or cut the stream into words.")
    return threads


def _window_stretches(
    decoder: WindowDecoder, joiner: PathJoiner, reader: StepReader, threads: int, work: Work
) -> Generator[Stretch]:
    """Decode a stream in overlapping windows."""
    tables = decoder.tables
    inputs = np.ascontiguousarray(tables.input_words[tables.inputs.ravel()])  # [branch, input]
    outputs = np.ascontiguousarray(tables.output_words[tables.labels.ravel()])

    def decode(piece: Piece) -> Indices:
        path = np.zeros(decoder.lead + decoder.filled(piece.steps), np.uint32)
        values = piece.values[decoder.lead - decoder.overlap : len(path) + decoder.overlap]
        decoder.decode_windows(values, path[decoder.lead :], work.stop)
        return path

    pieces = cut_into_pieces(reader, decoder.code.outputs, decoder.piece_steps, decoder.lead, decoder.overlap)
    with closing(_in_order(decode, pieces, threads, work)) as decoded:
        for piece, windows_path in decoded:
            values, path = joiner.join(piece, windows_path)
            yield Stretch(values, bits_along(inputs, path), bits_along(outputs, path))


def _block_stretches(
    frame: Frame, trellis: BlockTrellis, reader: StepReader, threads: int, work: Work
) -> Generator[Stretch]:
    """Decode the words of a block code, a piece at a time, on its minimal trellis."""
    code = frame.code
    signs = 1.0 - 2.0 * as_inverted(code, np.zeros(code.outputs, np.uint8))

    def decode(piece: Piece) -> Stretch:
        values = piece.values[: piece.steps]
        finite = made_finite(values.astype(np.float64) * signs)
        costs = np.maximum(np.stack([-finite, finite], axis=-1), 0)
        inputs, outputs = trellis.symbols_of(
            likeliest_path(replace(frame, steps=len(costs)), costs, work.apart(), trellis)
        )
        return Stretch(values, inputs, as_inverted(code, outputs))

    steps = max(1, min(trellis.blocks_at_once, _BLOCK_PIECE_VALUES // code.outputs))
    with closing(_in_order(decode, cut_into_pieces(reader, code.outputs, steps, 0, 0), threads, work)) as decoded:
        for _, stretch in decoded:
            yield stretch


def decode_stream(
    frame: Frame,
    chunks: Iterable[Singles],
    take: Callable[[Matrix, Stretch], object],
    work: Work,
    length: int | None = None,
    padding: int = 0,
) -> StreamReport:
    """Decode the soft values that arrive in `chunks`, and call `take(message bits, stretch)` for each run of steps.

    The message has no tail. If the number of values is known, give it as `length`: a stream of a wrong length is then
    refused at once, and `work` gets an estimate and the progress. The last `padding` values may be mere filling.
    """
    if reason := why_not_a_stream(frame):
        raise CodeError(reason)
    steps = None if length is None else whole_steps(frame, length, padding)[0]
    reader = StepReader(frame, chunks, padding)
    trellis = decoding_trellis(frame.code)
    joiner = None
    if isinstance(trellis, BlockTrellis):
        seconds_a_step = SECONDS_PER_BRANCH * trellis.branches
        threads = _admit(frame, steps, seconds_a_step, _BLOCK_PIECE_BYTES, trellis.tables_cost, work)
        stretches = _block_stretches(frame, trellis, reader, threads, work)
    else:
        decoder = WindowDecoder(frame.code)
        threads = _admit(frame, steps, decoder.seconds_a_step, decoder.piece_cost.memory, tables_cost(frame.code), work)
        joiner = PathJoiner(frame, decoder, work)
        stretches = _window_stretches(decoder, joiner, reader, threads, work)

    counter = FitCounter()
    held = np.zeros(0, np.uint8)  # the latest input bits, which are the tail if the stream ends here
    tail_bits = frame.tail * frame.inputs
    with closing(stretches):
        for stretch in stretches:
            counter.add(stretch.values, stretch.outputs)
            bits = np.concatenate([held, stretch.inputs.ravel()])
            held = bits[len(bits) - tail_bits :]
            take(bits[: len(bits) - tail_bits], stretch)
            work.check(counter.steps / steps if steps else None)
    return _report(frame, reader, counter, joiner, padding)


def _report(
    frame: Frame, reader: StepReader, counter: FitCounter, joiner: PathJoiner | None, padding: int
) -> StreamReport:
    """Put into numbers and sentences how the decoding went."""
    fit = counter.fit()
    notes = []
    doubts = []
    if reader.spare > padding:
        unit = "block" if frame.code.is_block else "step"
        left = "Its last value was" if reader.spare == 1 else f"Its last {reader.spare:,} values were"
        doubts.append(f"The stream stops in the middle of a {unit}, so it may have been cut. {left} left out.")
    if padding and frame.tail:
        notes.append("Any bits that only fill the last byte were decoded too, so the message may end in extra zeros.")
    if not fit.compared.any():
        doubts.append("Every value is an erasure, so the decoded bits mean nothing.")
    if joiner and not frame.code.is_block:
        notes.append(joiner.note())
        doubts += joiner.doubts()
    bits = (counter.steps - frame.tail) * frame.inputs
    mended = joiner.mended if joiner else 0
    return StreamReport(reader.length, reader.spare, bits, fit, mended, tuple(notes), tuple(doubts))


def as_singles(values: NDArray[np.generic]) -> Singles:
    """Return soft values as float32. If their scale is beyond that type's range, they are first brought near to 1."""
    if values.dtype == np.float64:
        sizes = np.abs(values[:: len(values) // CHUNK_VALUES + 1].astype(float))
        sizes = sizes[(sizes > 0) & (sizes < np.inf)]
        if len(sizes) and not _SAFE_SIZES[0] < (typical := np.quantile(sizes, 0.25)) < _SAFE_SIZES[1]:
            values = values.astype(float) / typical
    with np.errstate(over="ignore"):  # a value that overflows is as good as infinite
        return values.astype(np.float32, copy=False)


def decode_array(frame: Frame, values: NDArray[np.generic], work: Work) -> DecodedStream:
    """Decode a flat array of soft values as a stream. The codeword lacks any last values that made no whole step."""
    singles = as_singles(values)
    messages = []
    outputs = []

    def take(bits: Matrix, stretch: Stretch) -> None:
        messages.append(bits)
        outputs.append(stretch.outputs)

    chunks = (singles[first : first + CHUNK_VALUES] for first in range(0, len(singles), CHUNK_VALUES))
    report = decode_stream(frame, chunks, take, work, len(singles))
    by_step = np.concatenate(outputs)
    return DecodedStream(np.concatenate(messages), by_step[sent_places(frame.code, len(by_step))], report)
