"""Explain in words why an entered encoder is not minimal, and which encoder takes its place.

The window and the commands show these sentences as notes and warnings. The facts come from `minimal.reduction`. Its
`common_factor` is the gcd of the minors, as a tuple of coefficients, so that (1,) means no factor. Its `keeps_inputs`
says that the minimal trellis maps inputs to outputs as the entered encoder does.

An encoder is minimal if no encoder of the same code has fewer states. It can fail in three ways: its k×k minors share a
factor, its separate shift registers hold states that behave alike, or a combination of its rows has a lower degree.
"""

from trellisgui.codes.code import Code
from trellisgui.codes.minimal import Unreduced, reduction
from trellisgui.codes.writing import write_matrix, write_polynomial


def states_in_words(count: int) -> str:
    """Write a number of states, as a power of two where its digits would be too many to read."""
    if count == 1:
        return "1 state"
    return f"{count:,} states" if count < 10**15 else f"about 2^{count.bit_length() - 1} states"


def encoder_fault(code: Code) -> str | None:
    """Return sentences on why the encoder is not minimal, or None if it is minimal."""
    reduced = reduction(code)
    if reduced.is_minimal:
        return None
    if isinstance(reduced, Unreduced):
        cause = "Not minimal: the pattern hides part of the state where one period meets the next."
        if reduced.is_catastrophic:
            cause = "Catastrophic: under this pattern, an endless input can give a finite output."
        return f"{cause} A period this long is counted as entered, on {states_in_words(code.entered_states)}."
    factor = write_polynomial(reduced.common_factor)
    entered = code.entered_states
    holder = "every entry has" if code.k == 1 else f"the {code.k}×{code.k} minors have"
    if reduced.is_catastrophic:
        cause = f"Catastrophic: {holder} the factor {factor}, so an endless input can give a finite output."
    elif reduced.common_factor != (1,):
        cause = f"Not minimal: {holder} the factor {factor}, a mere delay."
    elif reduced.keeps_inputs:
        cause = "Not minimal as separate shift registers: some states cannot be told apart."
    else:
        cause = "Not minimal: the rows' highest terms are dependent, so a combination of rows is shorter."
    return f"{cause} It has {states_in_words(entered)} where {states_in_words(reduced.trellis.states)} will do."


def reduction_note(code: Code) -> str:
    """Say that a result is that of the minimal encoder, and why the entered one is not minimal."""
    if code.has_long_period:  # no other encoder takes its place
        return encoder_fault(code) or ""
    return f"{encoder_fault(code)} The result is that of the minimal encoder {write_matrix(reduction(code).minimal)}."


def doubts_about_encoder(code: Code, as_entered: bool) -> tuple[str, ...]:
    """Return the warnings for a result that was computed on the minimal trellis: one message, or none.

    A warning, called a doubt, is due if that trellis maps inputs to outputs otherwise than the entered encoder does.
    None is due with `as_entered`, which means that the entered encoder's own trellis was used.
    """
    reduced = reduction(code)
    if as_entered or reduced.is_minimal or reduced.keeps_inputs:
        return ()
    return (reduction_note(code),)
