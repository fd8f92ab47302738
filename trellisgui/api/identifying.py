"""The public function in this module finds out which code a stream of received symbols belongs to."""

from collections.abc import Sequence

from trellisgui.api.arguments import as_truth, new_work
from trellisgui.decoding.received import received_costs
from trellisgui.errors import refusing_without_memory, warn
from trellisgui.identification.match import Match


@refusing_without_memory
def identify(received: Sequence[float | None], soft: bool = False) -> list[Match]:
    """Find the binary convolutional code of a stream, from the parity checks that the stream obeys.

    The library's codes are found with their outputs in any order or inverted, reversed in time, and with the library's
    puncturings. Other codes are found if they are unpunctured, of a rate from 1/2 to 1/8, and have up to 1,024 states.
    Each is confirmed by decoding. The stream must already be demodulated and deinterleaved.

    Parameters
    ----------
    received : sequence of int, float or None
        Bits, which may begin anywhere and have noise between bursts. None is an erasure.
    soft : bool, default False
        Take the values as soft ones, at any scale. A positive value favours 0.

    Returns
    -------
    list of Match
        The codes that explain some part of the stream, best first. It is empty if none does. Each has the ``code``,
        the ``offset`` at which a section begins, the ``stretches`` where it fits, and its evidence.

    Raises
    ------
    CodeError
        If a value is invalid.

    Warns
    -----
    ReadingWarning
        If soft values seem to be unsigned levels, or if nothing was found in a stream too long to be searched in full.

    Examples
    --------
    >>> from random import Random
    >>> from trellisgui import encode, identify, parse_code
    >>> stream = encode(parse_code("(5, 7)"), Random(1).choices([0, 1], k=200))
    >>> match = identify(stream[1:])[0]
    >>> print(match.code, match.offset)
    [1+D^2, 1+D+D^2] 1
    """
    from trellisgui.identification.search import identify_stream  # here, because it loads scipy

    work = new_work()
    costs, doubts = received_costs(received, 2, as_truth("soft", soft), work)
    warn(doubts)
    matches, skipped = identify_stream(costs[:, 1] - costs[:, 0], work)
    if not matches:  # a match carries these sentences in its notes
        warn(skipped)
    return list(matches)
