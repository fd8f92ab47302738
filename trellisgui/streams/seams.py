"""This module joins the paths of a stream's windows into one path, and mends the places where they do not meet.

`windows.py` decodes overlapping windows independently. A seam is the time at which one window's kept steps end and the
next one's begin. Both windows have decoded a whole overlap on either side of it, the first without knowing the distant
future and the second without the distant past. If the survivors merge within the overlap, both find the likeliest path
there, and so they are in the same state at the seam.

If they are not, the second window is decoded again without rounding, from the state in which the path so far was two
overlaps before the seam. The result is always a path of the trellis. Normally it follows the old path for a while. If
it leaves that almost at once, then the state from which it began is itself in doubt, and the seam is counted as
unsettled. Agreement is strong evidence for the likeliest path, but no proof.
"""

import numpy as np

from trellisgui.codes.frame import Frame
from trellisgui.computing.arrays import Singles
from trellisgui.computing.work import Work
from trellisgui.decoding.kernels.viterbi import ANY_STATE
from trellisgui.decoding.tables import Indices
from trellisgui.streams.pieces import Piece
from trellisgui.streams.windows import WindowDecoder

# An end of the stream contradicts its termination only if freeing it passes both these tests.
_CLEAR_GAIN = 2.5  # mean values; this guards against noise that is not Gaussian, as that of hard bits
_CLEAR_LOG_RATIO = 15


def _places(count: int) -> str:
    return "1 place" if count == 1 else f"{count:,} places"


class PathJoiner:
    """A PathJoiner takes the decoded pieces of one stream in their order, and gives out the part that is final.

    It counts the seams that it has `mended`, and those of them that stayed `unsettled`. `first_unsettled` is the step
    of the earliest such seam.
    """

    def __init__(self, frame: Frame, decoder: WindowDecoder, work: Work) -> None:
        self._frame = frame
        self._decoder = decoder
        self._work = work
        self._held = np.zeros(decoder.lead, np.uint32)  # the end of the path so far, which a mending may still change
        self._doubts_about_ends: list[str] = []
        self.mended = 0
        self.unsettled = 0
        self.first_unsettled: int | None = None

    def join(self, piece: Piece, path: Indices) -> tuple[Singles, Indices]:
        """Join the next piece to the path so far, and return the values and the path of the steps that are now final.

        The piece has a margin of `lead` steps before it. `path` has room for these, and then the windows' paths.
        """
        decoder = self._decoder
        lead = decoder.lead
        path[:lead] = self._held
        begin = 0 if piece.first else lead  # the stream has no steps before its first piece
        end = lead + piece.steps
        if not piece.first and self._frame.termination.start == "zero":
            self._start_in_zero(piece, path)
        seams = np.arange(lead if piece.first else lead + decoder.kept, end, decoder.kept)
        # Mending one seam changes the path up to the next, so those that remain are compared afresh.
        while len(failed := seams[decoder.targets(path[seams - 1]) != decoder.sources(path[seams])]):
            self._mend(piece, path, int(failed[0]))
            seams = seams[seams > failed[0]]
        if not piece.is_last:
            end -= lead
            self._held = path[end : end + lead]
        elif self._frame.termination.end == "zero":
            self._end_in_zero(piece, path, max(begin, end - lead - self._frame.tail), end)
        return piece.values[begin:end], path[begin:end]

    def note(self) -> str:
        """Say how the stream was decoded, and how far the result is maximum likelihood."""
        rounding = ", on values rounded for 16-bit sums" if self._decoder.uses_lanes else ""
        method = (
            f"The stream was decoded in windows that overlap by {2 * self._decoder.overlap:,} steps{rounding}. "
            "That is maximum likelihood where the survivors merge within the overlap."
        )
        if not self.mended:
            return f"{method} All neighbouring windows agreed."
        return f"{method} Neighbouring windows disagreed in {_places(self.mended)}, where the stream was decoded again."

    def doubts(self) -> list[str]:
        """Return a sentence on each end that does not fit the termination, and one on any unsettled seams."""
        if self.first_unsettled is None:
            return self._doubts_about_ends
        return [
            *self._doubts_about_ends,
            f"The survivors did not merge in {_places(self.unsettled)}, first near bit "
            f"{self.first_unsettled * self._frame.inputs:,} of the message. The bits there may not be the likeliest.",
        ]

    def _decode_again(self, piece: Piece, path: Indices, begin: int, seam: int, state: int) -> None:
        """Replace the path from the step `begin`, where it is in this state, to the end of the window after `seam`."""
        end = seam + self._decoder.kept
        values = piece.values[begin : end + self._decoder.overlap]
        path[begin:end] = self._decoder.unrounded_path(values, self._work.stop, state)[: end - begin]
        self._work.check()

    def _mend(self, piece: Piece, path: Indices, seam: int) -> None:
        """Decode across a seam at which the two paths do not meet, and count it."""
        begin = seam - self._decoder.lead
        witness = begin + self._decoder.overlap // 2  # a step at which the new path should still follow the old one
        old_branch = path[witness]
        self._decode_again(piece, path, begin, seam, self._state_before(path, begin))
        self.mended += 1
        if path[witness] != old_branch:
            self.unsettled += 1
            if self.first_unsettled is None:
                self.first_unsettled = piece.first + seam - self._decoder.lead

    def _start_in_zero(self, piece: Piece, path: Indices) -> None:
        """Replace the path of the stream's first window by the best that starts in state zero."""
        lead = self._decoder.lead
        near = slice(lead, lead + min(piece.steps, self._decoder.overlap))
        free = path[near].copy()
        self._decode_again(piece, path, lead, lead, state=0)
        if not self._fits_far_better(piece.values[near], free, path[near]):
            return
        if self._starts_in_zero_if_negated(piece.values[near], free):
            self._doubts_about_ends.append(
                "The stream starts in state zero only if its values have the other sign, and then the whole message "
                "is wrong. If so, exchange the two levels. If it may start anywhere, use the termination projection."
            )
        else:
            self._doubts_about_ends.append(
                "The stream does not seem to start in state zero, so its first bits may be wrong. "
                "The termination projection allows any start."
            )

    def _starts_in_zero_if_negated(self, values: Singles, free: Indices) -> bool:
        """Tell whether the negated values fit a path from state zero as well as the values fit the path `free`.

        Only the start can show a wrong sign if the complement of every codeword is a codeword too.
        """
        tables = self._decoder.tables
        negated = self._decoder.unrounded_path(-values, self._work.stop, 0)[: len(free)]
        self._work.check()
        outputs = tables.output_words[tables.labels.ravel()[np.array([free, negated])]]
        # The second half is left out, since the two paths have seen different futures.
        is_judged = values[: len(free) // 2] != 0
        free_outputs, negated_outputs = outputs[:, : len(free) // 2][:, is_judged]
        return bool((free_outputs != negated_outputs).all())

    def _end_in_zero(self, piece: Piece, path: Indices, begin: int, end: int) -> None:
        """Replace the last steps of the stream's path, from `begin` to `end`, by the best that end in state zero."""
        state = self._state_before(path, begin)
        if not piece.first and begin == self._decoder.lead and self._frame.termination.start == "any":
            state = ANY_STATE  # the stream is so short that these are all its steps
        values = piece.values[begin:end]
        free = path[begin:end].copy()
        path[begin:end] = self._decoder.unrounded_path(values, self._work.stop, state, 0, self._frame.tail)
        self._work.check()
        if self._fits_far_better(values, free, path[begin:end]):
            self._doubts_about_ends.append(
                "The stream does not seem to end in a zero tail, so it may have been cut, and its last bits may be "
                "wrong. The terminations truncated and projection allow any end."
            )

    def _fits_far_better(self, values: Singles, free: Indices, tied: Indices) -> bool:
        """Tell whether a path with a free end beats one whose end is tied to state zero, by more than noise explains.

        Let the values have the mean ±μ and the variance σ² around the free path. For Gaussian noise, a gain g in the
        sum of the contradicted sizes is then a log-likelihood ratio of 2μg/σ².
        """
        tables = self._decoder.tables
        signs = 1.0 - 2.0 * tables.output_words[tables.labels.ravel()[np.array([free, tied])]]
        is_usable = np.isfinite(values) & (values != 0)
        if not is_usable.any():
            return False
        along_free, along_tied = signs[:, is_usable] * values[is_usable]
        gain = (along_free.sum() - along_tied.sum()) / 2
        mean = along_free.mean()
        return bool(gain > _CLEAR_GAIN * mean and 2 * mean * gain > _CLEAR_LOG_RATIO * along_free.var())

    def _state_before(self, path: Indices, step: int) -> int:
        return int(self._decoder.sources(path[step : step + 1])[0])
