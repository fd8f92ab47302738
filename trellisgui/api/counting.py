"""The public functions in this module count a code's words, paths and error events exactly."""

from trellisgui.analysis.enumerator import WeightEnumerator, count_codewords
from trellisgui.analysis.hwam import Hwam, hwam_power
from trellisgui.analysis.minimal_trellis import MinimalTrellis, minimal_trellis_of
from trellisgui.analysis.profile import MAX_DEPTH, DistanceProfile, profile_of
from trellisgui.analysis.spectrum import MAX_TERMS, FreeSpectrum, count_events
from trellisgui.api.arguments import as_block, as_code, as_max_weight, as_truth, new_work
from trellisgui.codes.code import Code
from trellisgui.codes.faults import doubts_about_encoder
from trellisgui.codes.termination import MAX_SECTIONS
from trellisgui.errors import refusing_without_memory, warn, whole_number


@refusing_without_memory
def weight_enumerator(
    code: Code,
    N: int,
    termination: str = "tail-biting",
    max_weight: int | None = None,
    as_entered: bool = False,
    crc: str | None = None,
) -> WeightEnumerator:
    """Count the words of each Hamming weight in the block code that N trellis sections give.

    The weight enumerator is A(x) = Σ A_w x^w, where A_w is the number of codewords with w nonzero symbols. Without a
    CRC, it comes from a sum of entries of Λ(x)^N, the Nth power of the matrix that `hwam` returns (Forney, "MacWilliams
    Identities for Terminated Convolutional Codes"). Where several paths spell one word, that word is counted once.

    Parameters
    ----------
    code : Code
        The convolutional code, from `parse_code` or `load_code`.
    N : int
        The number of trellis sections, with any tail, from 1 to 10⁹. The block has n·N symbols.
    termination : str, default "tail-biting"
        Which paths through the N sections are codewords:

        - ``"tail-biting"``: those that end in the state where they start (the trace of Λ^N);
        - ``"subcode"`` or ``"zero-tail"``: those from state zero to state zero (entry (0, 0));
        - ``"truncated"``: those from state zero to any state (the sum of row 0);
        - ``"reverse-truncated"``: those from any state to state zero (the sum of column 0);
        - ``"projection"``: all paths (the sum of all entries).
    max_weight : int, optional
        Count only the words up to this weight, which is much quicker for a long block. The default counts all.
    as_entered : bool, default False
        Count on the trellis of the encoder as it was entered, and not on a minimal trellis. This matters only if the
        encoder is not minimal.
    crc : str, optional
        An outer CRC with its leading term, such as ``"0x11021"``, ``"x^3+x+1"`` or ``"CRC-16-CCITT"``. Only the
        inputs that pass it are kept, and N includes its check bits. The code must be binary, and zero-tail or
        tail-biting.

    Returns
    -------
    WeightEnumerator
        Its ``counts[w]`` is A_w, as an exact integer. It also has the block's ``length``, ``dimension`` and
        ``minimum_distance``. ``sympy.sympify`` turns it into the polynomial A(x).

    Raises
    ------
    CodeError
        If an argument is invalid, or the work would need more memory than the budget. The budget is 4 GB unless the
        environment variable TRELLISGUI_MEMORY_GB sets another.

    Warns
    -----
    ReadingWarning
        If the entered encoder is replaced by a minimal one that maps inputs to outputs differently, or if the CRC may
        lack its leading term.

    Examples
    --------
    >>> from trellisgui import parse_code, weight_enumerator
    >>> weight_enumerator(parse_code("(5, 7)"), 4, "tail-biting").counts
    (1, 0, 2, 4, 1, 4, 4, 0, 0)
    >>> weight_enumerator(parse_code("ccsds"), 128, max_weight=10).counts[10]
    1408
    """
    block = as_block(code, N, termination, crc, as_entered)
    warn(doubts_about_encoder(code, block.is_entered))
    return count_codewords(block, as_max_weight(max_weight), new_work())


@refusing_without_memory
def hwam(code: Code, N: int = 1, max_weight: int | None = None, dual: bool = False) -> Hwam:
    """Compute the Hamming weight adjacency matrix (HWAM) Λ(x) of a minimal trellis, or its Nth power.

    Entry (s, s′) of Λ(x) has a term x^w for each branch of Hamming weight w from state s to state s′. So entry
    (s, s′) of Λ(x)^N counts the paths of N sections from s to s′ by their weight.

    Parameters
    ----------
    code : Code
        The convolutional code.
    N : int, default 1
        The power, from 1 to 10⁹.
    max_weight : int, optional
        Leave out the terms of a higher weight. The default keeps all.
    dual : bool, default False
        Take the dual trellis, with the names of states for which the MacWilliams identity holds entry by entry.
        ``hwam(code.dual())`` describes the same code, but may name its states differently.

    Returns
    -------
    Hwam
        Its ``states`` are the names of the states, and ``entries[i][j]`` holds the coefficients of one entry, from
        x⁰ upwards. ``sympy.sympify`` turns it into a Matrix.

    Raises
    ------
    CodeError
        If an argument is invalid, or the matrix would need more memory than the budget.

    Warns
    -----
    ReadingWarning
        If the entered encoder is replaced by a minimal one that maps inputs to outputs differently.

    Examples
    --------
    >>> from trellisgui import hwam, parse_code
    >>> matrix = hwam(parse_code("(5, 7)"), 4)
    >>> matrix.states
    ('00', '10', '01', '11')
    >>> matrix.entries[0][0]  # 1 + 2x⁵ + x⁶
    (1, 0, 0, 0, 0, 2, 1)
    """
    code = as_code(code)
    power = whole_number("N", N, 1, MAX_SECTIONS)
    warn(doubts_about_encoder(code, as_entered=False))
    max_weight = as_max_weight(max_weight)
    return hwam_power(code, power, max_weight, as_entered=False, dual=as_truth("dual", dual), work=new_work())


@refusing_without_memory
def free_spectrum(code: Code, terms: int = 10) -> FreeSpectrum:
    """Count a code's error events by their weight, from the free distance on.

    An error event is a path that leaves the zero state and ends at its first return. The free distance d_free is the
    least weight of an event. The spectrum gives the number N_d of events of weight d, and the total number B_d of
    nonzero input symbols in those events. B_d is not divided by k.

    Parameters
    ----------
    code : Code
        The convolutional code. An event of a punctured code begins and ends only between two periods.
    terms : int, default 10
        How many consecutive weights to count, from 1 to 10,000. Weights that no event has are among them.

    Returns
    -------
    FreeSpectrum
        It has ``free_distance``, and the exact integers ``events[i]`` = N_d and ``input_weights[i]`` = B_d for
        d = d_free + i.

    Raises
    ------
    CodeError
        If an argument is invalid, or the work would need more memory than the budget.

    Warns
    -----
    ReadingWarning
        If the input weights are those of a minimal encoder, and not of the entered one.

    Examples
    --------
    >>> from trellisgui import free_spectrum, parse_code
    >>> spectrum = free_spectrum(parse_code("(171, 133)"), terms=5)
    >>> spectrum.free_distance, spectrum.events, spectrum.input_weights
    (10, (11, 0, 38, 0, 193), (36, 0, 211, 0, 1404))
    """
    warn(doubts_about_encoder(as_code(code), as_entered=False))
    return count_events(code, whole_number("terms", terms, 1, MAX_TERMS), dual=False, work=new_work())


@refusing_without_memory
def distance_profile(code: Code, depth: int = 20) -> DistanceProfile:
    """Compute how quickly a code's paths gain weight: its column distances, its slope and its decision depth.

    The column distance d_j is the least weight in sections 0 to j of a codeword whose section 0 is not zero. The slope
    is the least mean weight, for each section, of any cycle in the state diagram other than the zero loop.

    Parameters
    ----------
    code : Code
        The convolutional code.
    depth : int, default 20
        The last j for which d_j is computed, in trellis sections, from 0 to 10,000.

    Returns
    -------
    DistanceProfile
        Its ``column_distances`` are d_0 to d_depth. Its ``slope`` is a Fraction, or None if a section has more than
        2²⁰ branches. Its ``decision_depth`` is the least number of the encoder's steps after which every path that has
        left the zero path, and not returned, weighs more than the free distance. It is None if there is no such
        number, or the code is too large.

    Raises
    ------
    CodeError
        If an argument is invalid, or the work would need more memory than the budget.

    Warns
    -----
    ReadingWarning
        If the entered encoder is replaced by a minimal one that maps inputs to outputs differently.

    Examples
    --------
    >>> from trellisgui import distance_profile, parse_code
    >>> distance_profile(parse_code("(5, 7)"), 5)
    DistanceProfile(column_distances=(2, 3, 3, 4, 4, 5), slope=Fraction(1, 2), decision_depth=8)
    """
    warn(doubts_about_encoder(as_code(code), as_entered=False))
    return profile_of(code, whole_number("depth", depth, 0, MAX_DEPTH), new_work())


@refusing_without_memory
def minimal_trellis(code: Code, N: int = 1, termination: str = "tail-biting", crc: str | None = None) -> MinimalTrellis:
    """Find the smallest trellis of a block code, or of a convolutional code that is terminated after N sections.

    This trellis starts and ends in a single state, also for a tail-biting code, and has one section for each symbol.
    Its size depends on the order of the symbols. No state is listed, so the trellis may be of any size.

    Parameters
    ----------
    code : Code
        The code, from `parse_code` or `load_code`. A constant generator matrix is a block code.
    N : int, default 1
        The number of the code's own sections. Leave it at 1 for a block code.
    termination : str, default "tail-biting"
        Which paths through the N sections are codewords, as in `weight_enumerator`.
    crc : str, optional
        An outer CRC, as in `weight_enumerator`.

    Returns
    -------
    MinimalTrellis
        It has the ``state_dimensions``, the ``branch_dimensions`` and a ``generator`` of least spans.

    Raises
    ------
    CodeError
        If an argument is invalid, or the generator matrix would need more memory than the budget.

    Examples
    --------
    The (8, 4) Reed–Muller code has at most 2³ states.

    >>> from trellisgui import minimal_trellis, parse_code
    >>> code = parse_code("[1,1,1,1,1,1,1,1; 0,1,0,1,0,1,0,1; 0,0,1,1,0,0,1,1; 0,0,0,0,1,1,1,1]")
    >>> minimal_trellis(code).state_dimensions
    (0, 1, 2, 3, 2, 3, 2, 1, 0)
    """
    return minimal_trellis_of(as_block(code, N, termination, crc), new_work())
