"""Changes to an encoder. A result may be no valid encoder yet: `checked` says so."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from trellisgui.algebra import linear
from trellisgui.algebra.field import Field, Taps, trimmed
from trellisgui.algebra.fractions import Ratio
from trellisgui.algebra.polynomial_matrix import has_full_rank, systematic_form
from trellisgui.codes.code import Code, Pattern, from_ratios, reversed_row
from trellisgui.codes.minimal import reduction
from trellisgui.errors import CodeError

FEEDBACK = -1  # stands for a row's feedback polynomial where a column is expected


def entry(code: Code, row: int, column: int) -> Taps:
    return code.feedback[row] if column == FEEDBACK else code.generator[row][column]


def with_entry(code: Code, row: int, column: int, taps: Taps) -> Code:
    if column == FEEDBACK:
        return replace(code, feedback=(*code.feedback[:row], taps, *code.feedback[row + 1 :]))
    changed = (*code.generator[row][:column], taps, *code.generator[row][column + 1 :])
    return replace(code, generator=(*code.generator[:row], changed, *code.generator[row + 1 :]))


def with_typed(code: Code, row: int, column: int, ratio: Ratio) -> Code:
    """A polynomial replaces one numerator or the feedback. A fraction replaces the whole entry of G(D)."""
    if ratio.denominator.is_one():
        return with_entry(code, row, column, code.field.taps(ratio.numerator))
    if column == FEEDBACK or code.feedback[row][:1] != (1,):
        raise CodeError("The feedback must be a polynomial with the constant term 1, such as 1+D+D^2.")
    field = code.field
    feedback = code.field.polynomial(code.feedback[row])
    ratios = [Ratio(numerator, feedback).in_lowest_terms() for numerator in code.numerators()[row]]
    ratios[column] = ratio
    single = from_ratios(field, [ratios])
    generator = (*code.generator[:row], single.generator[0], *code.generator[row + 1 :])
    return with_entry(replace(code, generator=generator), row, FEEDBACK, single.feedback[0])


def with_tap_cycled(code: Code, row: int, column: int, delay: int) -> Code:
    """Step one coefficient to the next element of the field."""
    taps = list(entry(code, row, column)) + [0] * (delay + 1)
    taps[delay] = (taps[delay] + 1) % code.field.order
    return with_entry(code, row, column, trimmed(taps))


def with_outputs(code: Code, outputs: int) -> Code:
    """Drop the last outputs, or repeat the last one."""
    generator = tuple((row + row[-1:] * outputs)[:outputs] for row in code.generator)
    pattern = code.puncture and (code.puncture + ((1,) * code.period,) * outputs)[:outputs]
    return replace(
        code,
        outputs=outputs,
        generator=generator,
        puncture=pattern,
        inverted=tuple(j for j in code.inverted if j < outputs),
    )


def with_inputs(code: Code, inputs: int) -> Code:
    """Drop the last rows, or add independent ones, and outputs too where the rate would reach 1."""
    code = replace(code, generator=code.generator[:inputs], feedback=code.feedback[:inputs])
    while len(code.generator) < inputs:
        code = with_outputs(replace(code, puncture=None), max(code.outputs, len(code.generator) + 2))
        rows = [tuple((1,) if j >= first else () for j in range(code.outputs)) for first in range(code.outputs)]
        grown = [replace(code, generator=(*code.generator, row), feedback=(*code.feedback, (1,))) for row in rows]
        code = next((c for c in grown if has_full_rank(c.field, c.numerators())), grown[0])
    return code


def with_memory(code: Code, memory: int) -> Code:
    """Cut all taps past D^memory. A longer register gets one tap, on the first output, so that it counts."""
    generator = tuple(tuple(trimmed(taps[: memory + 1]) for taps in row) for row in code.generator)
    cut = replace(code, generator=generator, feedback=tuple(trimmed(f[: memory + 1]) for f in code.feedback))
    if memory <= max(code.row_degrees):
        return cut
    row = code.row_degrees.index(max(code.row_degrees))
    column = next((j for j, taps in enumerate(code.generator[row]) if taps != code.feedback[row]), 0)
    return with_tap_cycled(cut, row, column, memory)


def with_field(code: Code, field: Field) -> Code:
    """The same taps in another field; those that it lacks become 1."""

    def moved(taps: Taps) -> Taps:
        return tuple(tap if tap < field.order else 1 for tap in taps)

    generator = tuple(tuple(map(moved, row)) for row in code.generator)
    feedback = tuple(map(moved, code.feedback))
    inverted = code.inverted if field.order == 2 else ()
    return replace(code, field=field, generator=generator, feedback=feedback, inverted=inverted)


def with_pattern(code: Code, pattern: Sequence[Sequence[int]]) -> Code:
    kept: Pattern = tuple(map(tuple, pattern))
    return replace(code, puncture=None if kept == ((1,),) * code.outputs else kept)


def with_period(code: Code, period: int) -> Code:
    """Cut the puncturing pattern short, or add steps that send everything."""
    if period == 1:
        return replace(code, puncture=None)
    return with_pattern(code, [(row + (1,) * period)[:period] for row in code.puncture or ((),) * code.outputs])


def with_symbol_toggled(code: Code, output: int, step: int) -> Code:
    """Send a symbol that is deleted, or delete one that is sent."""
    pattern = [list(row) for row in code.puncture or ((1,),) * code.outputs]
    pattern[output][step] ^= 1
    return with_pattern(code, pattern)


def time_reversed(code: Code) -> Code:
    """An encoder of the code whose words run backwards."""
    field = code.field
    rows = []
    for row, feedback in zip(code.numerators(), code.feedback, strict=True):
        *numerators, denominator = reversed_row(field, [*row, field.polynomial(feedback)])
        if denominator[0] == 0:  # the reversed feedback is not causal; a delay leaves the code as it is
            numerators = reversed_row(field, row)
            (denominator,) = reversed_row(field, [field.polynomial(feedback)])
        rows.append([Ratio(numerator, denominator) for numerator in numerators])
    # Reversal starts each row at its own degree, and the pattern stays put against the outputs.
    return replace(
        from_ratios(field, rows),
        puncture=code.puncture and tuple(row[::-1] for row in code.puncture),
        inverted=code.inverted,
    )


def systematic(code: Code) -> Code:
    """The recursive encoder of the same code that sends its inputs unchanged, in the earliest outputs that can."""
    minimal = reduction(code).minimal
    _, columns = linear.echelon(code.field, np.array(minimal.impulse_response(1), np.uint8)[:, :, 0])
    denominator, rows = systematic_form(code.field, minimal.numerators(), columns)
    return from_ratios(code.field, [[Ratio(entry, denominator).in_lowest_terms() for entry in row] for row in rows])
