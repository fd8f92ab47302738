"""Write the notes under the plot of error rates: what its bounds assume, and where they could mislead.

The document holds the user's codes and options, and `OPTION.of(document)` reads one option.
A ShownCode is one of the codes in the plot, or its dual. A note's tone says where it appears: a warning stands out,
an omission says what was left out, a remark goes into the printed caption, and a plain note does not.
"""

from collections.abc import Sequence
from fractions import Fraction

from trellisgui.analysis.enumerator import WeightEnumerator
from trellisgui.document.document import Document
from trellisgui.graphics.sheet import Note, omission, remark, warning
from trellisgui.graphics.text.rich import rich
from trellisgui.views.common.enumerators import unasked_cuts
from trellisgui.views.common.shown_codes import ShownCode, notes_on_inputs
from trellisgui.views.error_rates.bounds import TEXTBOOK, has_estimates
from trellisgui.views.error_rates.channel_options import CHANNEL, ERROR, FROM_DB, TO_DB, channel_of, is_gaussian
from trellisgui.views.error_rates.wording import listed

_MOST_NAMED_RATES = 4  # the rates of more codes than this are not listed

# A comparison is called unfair when the largest dimension exceeds the smallest by more than these factors. A block's
# error rate grows about in proportion to its length, but a bit's hardly depends on that.
_FAIR_RATIO_FOR_BLOCKS = 1.15
_FAIR_RATIO_FOR_BITS = 2


def option_warnings(document: Document) -> list[Note]:
    """Warn if the plot cannot have the channel, or the range of Eb/N₀, that the options ask for."""
    notes = []
    if channel_of(document) != CHANNEL.of(document):
        notes.append(warning("The Gaussian channel needs a binary code, so this is the symmetric channel."))
    first = FROM_DB.of(document)
    last = TO_DB.of(document)
    if is_gaussian(document) and last <= first:
        notes.append(warning(f"The range from {first} to {last} dB does not rise, so it ends at {first + 1} dB."))
    return notes


def bound_notes(document: Document, enumerators: dict[ShownCode, WeightEnumerator], is_screen: bool) -> list[Note]:
    """Return the notes on the bounds and estimates of these codes, which were computed from these enumerators."""
    if not enumerators:
        return []
    is_bit = ERROR.of(document) == "bit"
    with_spectrum = [shown_code for shown_code in enumerators if has_estimates(shown_code.block)]
    notes = []
    if is_bit and not all(shown_code.block.keeps_every_path for shown_code in enumerators):
        notes.append(omission("With a CRC, bit errors have no bound here. They can be simulated."))
    if is_gaussian(document):
        has_unterminated = is_bit and bool(with_spectrum) and TEXTBOOK.of(document) == "show"
        notes.append(_rates_note(enumerators, has_unterminated))
    notes += _fairness_notes(enumerators, is_bit, is_screen)
    if is_bit:
        notes += notes_on_inputs(list(enumerators))
    # Counting may have stopped at a weight that the user did not set. The inner code is the code without its CRC.
    if cuts := unasked_cuts(document, enumerators.values()):
        treatment = "are estimated from the inner code" if document.max_weight is None else "are left out"
        notes.append(omission(f"Weights above {cuts} {treatment}."))
    # A code has spare states if the user asked for counts on the entered encoder's trellis, which is not minimal.
    if any(shown_code.has_spare_states for shown_code in with_spectrum):
        text = "The spectrum is that of a minimal trellis, so its estimate is not of the entered encoder."
        notes.append(warning(text))
    return notes


def _rates_note(enumerators: dict[ShownCode, WeightEnumerator], has_unterminated: bool) -> Note:
    """Say that Eb/N₀ refers to each block's true rate, which is its dimension over its length.

    The note goes into the caption only if some true rate differs from k/n, the rate of one trellis section.
    `has_unterminated` says that the plot also has a curve of an unterminated code, to which the note does not apply.
    """
    rates = ", ".join(f"{each.dimension}/{each.length}" for each in enumerators.values())
    rate = "true rate"
    if all(shown_code.block.is_one_word for shown_code in enumerators):  # there is no other rate to confuse it with
        rate = "code rate"
    if len(enumerators) == 1:
        phrase = f"the {rate} {rates}"
    elif len(enumerators) <= _MOST_NAMED_RATES:
        phrase = f"the {rate}s {rates}"
    else:
        phrase = "each code's true rate"
    is_nominal = all(
        enumerator.dimension * shown_code.code.n == enumerator.length * shown_code.inputs_per_section
        for shown_code, enumerator in enumerators.items()
    )
    text = f"$E_b/N_0$ refers to {phrase}."
    if has_unterminated:
        text = f"For the terminated {'code' if len(enumerators) == 1 else 'codes'}, {text}"
    return Note(rich(text), "plain" if is_nominal else "remark")


def _fairness_notes(enumerators: dict[ShownCode, WeightEnumerator], is_bit: bool, is_screen: bool) -> list[Note]:
    """Warn of an unfair comparison. A warning is not printed, so on paper a remark tells the reader as well.

    A block code's dimension is part of the code, so block codes of any sizes can be compared.
    """
    if all(shown_code.block.is_one_word for shown_code in enumerators):
        return []
    dimensions = [enumerator.dimension for enumerator in enumerators.values()]
    warnings = _fairness_warnings(dimensions, is_bit)
    if is_screen or not warnings:
        return warnings
    unit = "bits" if all(shown_code.code.q == 2 for shown_code in enumerators) else "symbols"
    amounts = listed([str(dimension) for dimension in dimensions])
    text = f"The blocks, labelled (length, dimension), carry {amounts} information {unit}"
    if _have_unequal_tails(enumerators):
        text += " and lose unequal shares of their rate to the tail"
    return [*warnings, remark(f"{text}, so the curves do not compare the codes as such.")]


def _have_unequal_tails(enumerators: dict[ShownCode, WeightEnumerator]) -> bool:
    """Tell whether all the blocks are zero-tail codes without a CRC, and keep unequal shares of their rates k/n."""
    if not all(each.block.termination.name == "subcode" and each.block.keeps_every_path for each in enumerators):
        return False
    shares = {
        Fraction(enumerator.dimension, shown_code.inputs_per_section * shown_code.block.sections)
        for shown_code, enumerator in enumerators.items()
    }
    return len(shares) > 1


def is_unfair(dimensions: Sequence[int], is_bit: bool) -> bool:
    """Tell whether the compared blocks differ in dimension by more than the fair ratio."""
    fair_ratio = _FAIR_RATIO_FOR_BITS if is_bit else _FAIR_RATIO_FOR_BLOCKS
    return max(dimensions) > fair_ratio * min(dimensions)


def _fairness_warnings(dimensions: Sequence[int], is_bit: bool) -> list[Note]:
    """Warn if the compared blocks differ in dimension by more than the fair ratio."""
    if not is_unfair(dimensions, is_bit):
        return []
    fact = f"These blocks carry from {min(dimensions)} to {max(dimensions)} information symbols"
    if is_bit:
        return [warning(f"{fact}.")]
    advice = "For a fair comparison, let the codes share their information."
    return [warning(f"{fact}, so the curves do not compare the codes as such. {advice}")]
