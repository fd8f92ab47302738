"""Write what the caption of a plot of error rates says: which kinds of curve are drawn, and what they assume.

The document holds the user's codes and options, and `OPTION.of(document)` reads one option.
A ShownCode is one of the codes in the plot, or its dual. A Curve (`bounds.py`) is one bound or estimate of its error
rate. A remark is a sentence that goes into the printed caption, and `Rich` is text that may hold formulas.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from trellisgui.document.document import Document
from trellisgui.graphics.sheet import Note, remark
from trellisgui.graphics.text.rich import Rich, joined, plain
from trellisgui.views.common.options import TERMS
from trellisgui.views.common.shown_codes import ShownCode
from trellisgui.views.error_rates.bounds import Curve
from trellisgui.views.error_rates.channel_options import ERROR, channel_of, is_gaussian


class Contents(NamedTuple):
    """This says what a plot of error rates draws, as far as its caption must know."""

    codes: Sequence[ShownCode]
    curves: Sequence[Curve]
    has_simulated_points: bool
    has_measured_points: bool
    has_lower_bound: bool = False


def rate_name(document: Document, shown: Sequence[ShownCode]) -> str:
    """Return "block error rate" or "bit error rate". The latter is "symbol error rate" if some code is not binary."""
    unit = ERROR.of(document)
    if unit == "bit" and any(shown_code.code.q > 2 for shown_code in shown):
        unit = "symbol"
    return f"{unit} error rate"


def listed(words: Sequence[str]) -> str:
    """Join words as in "a, b and c"."""
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


def _counted(noun: str, count: int) -> list[str]:
    """Return the noun in the singular or the plural, in a list that is empty if the count is 0."""
    if count == 0:
        return []
    return [noun if count == 1 else f"{noun}s"]


def title_of(document: Document, contents: Contents) -> Rich:
    """Return the words with which the caption begins, such as "Union bounds on the bit error rate"."""
    bounds = [curve for curve in contents.curves if curve.is_bound]
    bound_name = "upper bound"
    if len({curve.kind for curve in bounds}) == 1:
        bound_name = "union bound" if bounds[0].kind == "union" else "tangential-sphere bound"
    others = _counted("estimate", len(contents.curves) - len(bounds))
    if contents.has_simulated_points:
        others.append("simulation")
    if contents.has_measured_points:
        others.append("measurements")
    kinds = _counted(bound_name, len(bounds))
    if contents.has_lower_bound:
        kinds.append("a lower bound")
    kinds += others
    title = rate_name(document, contents.codes)
    if kinds:  # English has "a bound on" a rate, but "an estimate of" it
        title = f"{listed(kinds)} {'of' if others else 'on'} the {title}"
    if contents.codes[0].dual:
        title += f" of the {_counted('dual', len(contents.codes))[0]}"
    return plain(title[0].upper() + title[1:])


def _channel_name(document: Document, shown: Sequence[ShownCode]) -> str:
    """Name the channel as an author would, with its signalling or the size of its alphabet."""
    channel = channel_of(document)
    if channel == "awgn":
        return "Gaussian channel with BPSK"
    alphabets = {shown_code.code.q for shown_code in shown}
    if alphabets == {2}:
        return f"binary {channel} channel"
    if len(alphabets) == 1:
        q = alphabets.pop()
        name = f"ternary {channel} channel" if q == 3 else f"{q}-ary {channel} channel"
        return f"{name} with symbol error probability $p$" if channel == "symmetric" else name
    return f"{channel} channel over each code's field"


def caption_remarks(document: Document, contents: Contents) -> list[Note]:
    """Return the caption's sentences on the channel, the decoder and the estimates.

    The decoder is named only if the plot has a bound, an estimate or a simulation.
    """
    channel = _channel_name(document, contents.codes)
    computed = _counted("bound", sum(curve.is_bound for curve in contents.curves))
    computed += _counted("estimate", sum(not curve.is_bound for curve in contents.curves))
    if contents.has_simulated_points:
        computed.append("simulation")
    if not computed:  # the user's own points may come from any decoder
        return [remark(f"The error rates are for the {channel}.")]
    verb = "assumes" if len(computed) == 1 and not computed[0].endswith("s") else "assume"
    notes = [remark(f"The {listed(computed)} {verb} maximum-likelihood decoding on the {channel}.")]
    if any(curve.shown_code.block.crc for curve in contents.curves):
        notes.append(remark("A code and its CRC are decoded together, as one block code."))
    return notes + _estimate_remarks(document, contents.curves)


def _estimate_remarks(document: Document, curves: Sequence[Curve]) -> list[Note]:
    """Say what the estimates from the free spectrum add up, and at which rates the unterminated codes are taken."""
    union = f"the union sum over the free spectrum at ${_summed_weights(curves, TERMS.of(document))}$"
    if ERROR.of(document) == "bit":
        union += ", with its input weights $B_d$"
    notes = []
    if any(curve.kind == "estimate" for curve in curves):
        scale = ", divided by the block's dimension" if ERROR.of(document) == "bit" else ""
        notes.append(remark(f"The free-spectrum estimate is $N$ times {union}{scale}."))
    if unterminated := [curve.shown_code for curve in curves if curve.kind == "textbook"]:
        text = f"The unterminated estimate is {union}"
        if is_gaussian(document):
            rates = list(dict.fromkeys(str(Fraction(each.inputs_per_section, each.code.n)) for each in unterminated))
            text += f", at {_counted('rate', len(rates))[0]} {listed(rates)}"
        notes.append(remark(f"{text}."))
    return notes


def _summed_weights(curves: Sequence[Curve], terms: int) -> str:
    """Write the weights that the estimates add up, as in "d ≤ 19". `terms` counts weights without events too."""
    distances = {curve.free_distance for curve in curves if curve.is_from_spectrum}
    if len(distances) == 1:
        return f"d ≤ {distances.pop() + terms - 1}"
    return "d = d_{free}" if terms == 1 else f"d ≤ d_{{free}} + {terms - 1}"


def coincidence_remarks(curves: Sequence[Curve], code_names: dict[ShownCode, Rich]) -> list[Note]:
    """Return a sentence for each set of codes whose union sums are equal, since a reader sees one curve for them."""
    names_by_rates: dict[tuple[float, ...], list[Rich]] = {}
    for curve in curves:
        if curve.kind == "union":
            names_by_rates.setdefault(tuple(curve.values.log10_rates), []).append(code_names[curve.shown_code])
    return [
        Note(plain("The curves of ") + joined(names, plain(" and ")) + plain(" coincide."), "remark")
        for names in names_by_rates.values()
        if len(names) > 1
    ]
