"""The changes that the window's editor can make to an encoder.

Each function but `entry` returns a new Code. That may not be a valid encoder, for example because a row has become
zero, so the caller passes it to `code.validated`. A row of G(D) is an input, and a column is an output. For arithmetic,
`code.numerators()` and `field.polynomial` give polynomials of the FLINT library, and a Ratio is a fraction of two of
those.

Entry (i, j) of G(D) is the numerator generator[i][j] over the row's denominator feedback[i]. Both are Taps: tuples of
coefficients, that of D⁰ first, so that () is 0 and (1,) is 1. A puncturing pattern is indexed as [output][step], with 1
where the symbol is sent. `code.inverted` lists the outputs that are sent complemented.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

import numpy as np

from trellisgui.algebra import linear
from trellisgui.algebra.field import Field, Taps, trimmed
from trellisgui.algebra.fractions import Ratio
from trellisgui.algebra.polynomial_matrix import has_full_rank, systematic_form
from trellisgui.codes.code import Code, from_constants, from_ratios, require_short_period, reversed_row
from trellisgui.codes.minimal import reduction
from trellisgui.codes.patterns import Pattern
from trellisgui.errors import CodeError

FEEDBACK = -1  # stands for a row's feedback polynomial where a column is expected


def entry(code: Code, row: int, column: int) -> Taps:
    """Return one numerator of G(D), or the row's feedback if the column is FEEDBACK."""
    return code.feedback[row] if column == FEEDBACK else code.generator[row][column]


def with_entry(code: Code, row: int, column: int, taps: Taps) -> Code:
    """Replace one numerator of G(D), or the row's feedback if the column is FEEDBACK."""
    if column == FEEDBACK:
        return replace(code, feedback=(*code.feedback[:row], taps, *code.feedback[row + 1 :]))
    changed = (*code.generator[row][:column], taps, *code.generator[row][column + 1 :])
    return replace(code, generator=(*code.generator[:row], changed, *code.generator[row + 1 :]))


def with_typed(code: Code, row: int, column: int, ratio: Ratio) -> Code:
    """Put what the user typed into one cell of the matrix.

    A polynomial replaces one numerator, or the feedback. A fraction replaces the whole entry of G(D), and the row's
    feedback becomes the least common denominator of its entries.
    """
    if ratio.denominator.is_one():
        return with_entry(code, row, column, code.field.taps(ratio.numerator))
    if column == FEEDBACK or code.feedback[row][:1] != (1,):
        raise CodeError("The feedback must be a polynomial with the constant term 1, such as 1+D+D^2.")
    field = code.field
    feedback = code.field.polynomial(code.feedback[row])
    ratios = [Ratio(numerator, feedback).in_lowest_terms() for numerator in code.numerators()[row]]
    ratios[column] = ratio
    new_row = from_ratios(field, [ratios])
    generator = (*code.generator[:row], new_row.generator[0], *code.generator[row + 1 :])
    return with_entry(replace(code, generator=generator), row, FEEDBACK, new_row.feedback[0])


def with_tap_cycled(code: Code, row: int, column: int, delay: int) -> Code:
    """Change the coefficient of D^delay in one entry to the next element of the field, or from the last to 0."""
    taps = list(entry(code, row, column)) + [0] * (delay + 1)
    taps[delay] = (taps[delay] + 1) % code.field.order
    return with_entry(code, row, column, trimmed(taps))


def with_outputs(code: Code, outputs: int) -> Code:
    """Change the number of outputs, by dropping the last ones or by repeating the last one."""
    generator = tuple((row + row[-1:] * outputs)[:outputs] for row in code.generator)
    pattern = None
    if code.puncture:
        always_sent = (1,) * code.period
        pattern = (code.puncture + (always_sent,) * outputs)[:outputs]
    return replace(
        code,
        outputs=outputs,
        generator=generator,
        puncture=pattern,
        inverted=tuple(j for j in code.inverted if j < outputs),
    )


def with_inputs(code: Code, inputs: int) -> Code:
    """Change the number of inputs, by dropping the last rows or by adding independent ones.

    Adding a row removes the puncturing, and also adds outputs if the rate would otherwise reach 1.
    """
    code = replace(code, generator=code.generator[:inputs], feedback=code.feedback[:inputs])
    while len(code.generator) < inputs:
        code = with_outputs(replace(code, puncture=None), max(code.outputs, len(code.generator) + 2))
        # The rows (0, …, 0, 1, …, 1) span the whole space, so one of them is independent of the present rows.
        rows = [((),) * zeros + ((1,),) * (code.outputs - zeros) for zeros in range(code.outputs)]
        candidates = [replace(code, generator=(*code.generator, row), feedback=(*code.feedback, (1,))) for row in rows]
        code = next((c for c in candidates if has_full_rank(c.field, c.numerators())), candidates[0])
    return code


def with_memory(code: Code, memory: int) -> Code:
    """Shorten or lengthen the longest register to `memory` delays.

    To shorten it, all taps past D^memory are dropped, which leaves it shorter still if no tap is at D^memory. To
    lengthen it, the longest row gets a tap at D^memory, in its first output that is not a copy of the input, or in
    output 0 if all are copies.
    """
    generator = tuple(tuple(trimmed(taps[: memory + 1]) for taps in row) for row in code.generator)
    cut = replace(code, generator=generator, feedback=tuple(trimmed(f[: memory + 1]) for f in code.feedback))
    if memory <= max(code.row_degrees):
        return cut
    row = code.row_degrees.index(max(code.row_degrees))
    column = next((j for j, taps in enumerate(code.generator[row]) if taps != code.feedback[row]), 0)
    return with_tap_cycled(cut, row, column, memory)


def with_field(code: Code, field: Field) -> Code:
    """Move the encoder to another field. A tap keeps its number, or becomes 1 if the new field is too small for it."""

    @cache
    def converted(taps: Taps) -> Taps:
        return tuple(tap if tap < field.order else 1 for tap in taps)

    generator = tuple(tuple(map(converted, row)) for row in code.generator)
    feedback = tuple(map(converted, code.feedback))
    inverted = code.inverted if field.order == 2 else ()
    return replace(code, field=field, generator=generator, feedback=feedback, inverted=inverted)


def with_pattern(code: Code, pattern: Sequence[Sequence[int]]) -> Code:
    """Set the puncturing pattern, given as [output][step]. One step that sends everything means no puncturing."""
    kept: Pattern = tuple(map(tuple, pattern))
    return replace(code, puncture=None if kept == ((1,),) * code.outputs else kept)


def with_period(code: Code, period: int) -> Code:
    """Change the period of the puncturing pattern, by cutting it short or by adding steps that send everything.

    A period of 1 removes the pattern.
    """
    if period == 1:
        return replace(code, puncture=None)
    return with_pattern(code, [(row + (1,) * period)[:period] for row in code.puncture or ((),) * code.outputs])


def with_symbol_toggled(code: Code, output: int, step: int) -> Code:
    """Send a symbol that is deleted, or delete one that is sent."""
    pattern = [list(row) for row in code.puncture or ((1,),) * code.outputs]
    pattern[output][step] ^= 1
    return with_pattern(code, pattern)


def time_reversed(code: Code) -> Code:
    """Return an encoder of the code whose words are this code's words run backwards, step by step.

    D is replaced by 1/D. Each row's numerators and feedback are then multiplied by a power of D that makes them
    polynomials again, and the row is delayed if it would not be causal.
    """
    if code.is_block and not code.puncture:  # a constant matrix has no D to replace
        return code
    field = code.field
    rows = []
    for row, feedback in zip(code.numerators(), code.feedback, strict=True):
        *numerators, denominator = reversed_row(field, [*row, field.polynomial(feedback)])
        if denominator[0] == 0:  # the reversed feedback is not causal; a delay leaves the code as it is
            numerators = reversed_row(field, row)
            (denominator,) = reversed_row(field, [field.polynomial(feedback)])
        rows.append([Ratio(numerator, denominator) for numerator in numerators])
    # The pattern belongs to the outputs' times, so it is simply reversed, whatever delay each row was given.
    pattern = None
    if code.puncture:
        pattern = tuple(row[::-1] for row in code.puncture)
    return replace(from_ratios(field, rows), puncture=pattern, inverted=code.inverted)


def systematic(code: Code) -> Code:
    """Return an encoder of the same code that sends its inputs unchanged, and so usually has feedback.

    The inputs appear in the earliest outputs whose columns of a minimal G(0) are independent, which keeps it causal. A
    punctured code comes back as a k×n matrix without a pattern, and no output of the result is inverted.
    """
    require_short_period(code, "A systematic encoder")
    minimal = reduction(code).minimal
    if code.is_block:
        return from_constants(code.field, linear.echelon(code.field, minimal.constants)[0])
    _, columns = linear.echelon(code.field, np.array(minimal.impulse_response(1), np.uint8)[:, :, 0])
    denominator, rows = systematic_form(code.field, minimal.numerators(), columns)
    return from_ratios(code.field, [[Ratio(entry, denominator).in_lowest_terms() for entry in row] for row in rows])
