"""A convolutional code, and the ways to build and validate one.

A Code is held as the encoder that the user entered, because messages are encoded with that one. Its data are described
in `generator_matrix`, and `minimal` derives the minimal encoder from which most results come.

A polynomial is stored as a tuple of its coefficients, that of D⁰ first, so (1,) as a row's feedback means that it has
none. For arithmetic it is converted to a polynomial of FLINT, a library for exact algebra. A Row is a list of those,
and a Ratio is a fraction of two.

Entry (i, j) of G(D) is generator[i][j] / feedback[i]. A step is one shift of the registers. `outputs` counts the
columns before puncturing, `period` the steps in a section, and `sent` lists the (step, output) of each symbol that a
section sends. The zero code has no rows, and arises as the dual of a code of rate 1. Its text does not read back.

A constant matrix generates a block code. It may be far larger, so its algebra is done on an array, `code.constants`.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from trellisgui.algebra import linear, symbolic
from trellisgui.algebra.field import Field, Matrix, trimmed
from trellisgui.algebra.fractions import Ratio, from_series, lowest_power, over_common_denominator, series
from trellisgui.algebra.null_space import null_space
from trellisgui.algebra.polynomial_matrix import Row, has_full_rank, row_degree
from trellisgui.codes.generator_matrix import GeneratorMatrix
from trellisgui.codes.long_period import determines_input
from trellisgui.codes.patterns import MAX_PATTERN
from trellisgui.codes.writing import row_fractions, write_latex_matrix, write_polynomials, write_settings
from trellisgui.errors import CodeError, whole_number

MAX_OUTPUTS = 64  # of a convolutional encoder, and in a section that is written as one matrix
MAX_BLOCK_LENGTH = 1024  # symbols in a word of a block code
MAX_DEGREE = 63
MAX_RESPONSE = 10**9

_ONLY_ZERO_WORD = "These parity checks leave only the zero word. Give fewer checks than outputs."

Response = tuple[tuple[tuple[int, ...], ...], ...]  # [input][output][time]


@dataclass(frozen=True, repr=False)
class Code(GeneratorMatrix):
    """A Code is a convolutional code over GF(q), together with the encoder by which it was given.

    The code is the set of all sequences v(D) = u(D)·G(D), where the generator matrix G(D) has full rank and its
    entries are polynomials or causal fractions in the delay D. A punctured code takes one period of its pattern as one
    trellis section. Get a Code from `parse_code` or `load_code`. It is immutable, and `str(code)` is text that reads
    back as the same encoder.

    Attributes
    ----------
    k : int
        The number of input symbols in one trellis section.
    n : int
        The number of output symbols that are sent in one trellis section. The rate is k/n.
    q : int
        The number of elements in the field.
    memory : int
        The number of cells in the entered encoder's longest shift register, which is the constraint length K minus 1.

    Notes
    -----
    `sympy.sympify(code)` gives G(D) as a k×n Matrix in the symbol D, with fractions where there is feedback. For a
    punctured code D is a delay of one period, as in `impulse_response`. Coefficients are integers from 0 to p − 1, and
    over GF(pᵐ) they are polynomials in the symbol a, a root of the field's modulus. sympy knows nothing of the field,
    so reduce what you compute from the matrix. An inverted output adds a constant, which the matrix does not show.

    Examples
    --------
    >>> from trellisgui import parse_code
    >>> code = parse_code("(5, 7)")
    >>> code.k, code.n, code.q, code.memory
    (1, 2, 2, 2)
    >>> print(code)
    [1+D^2, 1+D+D^2]
    >>> import sympy
    >>> sympy.sympify(code)
    Matrix([[D**2 + 1, D**2 + D + 1]])
    """

    def __hash__(self) -> int:
        return hash((self.field, self._generator_hash, self.feedback, self.puncture, self.inverted))

    @cached_property
    def _generator_hash(self) -> int:
        """Return the hash of the numerators. It is kept because codes are keys of caches, and may be very large."""
        return hash(self.generator)

    def __str__(self) -> str:
        if not self.generator:
            return f"the zero code with n = {self.n} over {self.field}"
        return write_polynomials(self)

    def __repr__(self) -> str:
        if not self.generator:
            return f"<{self}>"
        return f"parse_code({str(self)!r})"

    def _repr_latex_(self) -> str | None:
        """Return the formula that a notebook shows, or None for the zero code."""
        if not self.generator:
            return None
        return ", ".join([f"${write_latex_matrix(self)}$", *write_settings(self)])

    def _sympy_(self) -> Any:
        """Return the k×n generator matrix in D, for `sympy.sympify`."""
        blocked = self.blocked()
        rows = []
        for row in range(self.k):
            entries = []
            for numerator, denominator in row_fractions(blocked, row):
                above = symbolic.polynomial_in_d(self.field, numerator)
                entries.append(above / symbolic.polynomial_in_d(self.field, denominator))
            rows.append(entries)
        return symbolic.matrix_of(rows, self.n)

    def impulse_response(self, length: int) -> Response:
        """Return what the entered encoder sends after a single 1 on each input, starting from the zero state.

        These are the first coefficients of the power series of G(D). The inversion of an output is not applied.

        Parameters
        ----------
        length : int
            The number of trellis sections, from 0 to 10⁹. A punctured code's section is one period of its pattern.

        Returns
        -------
        tuple
            Nested tuples of shape k × n × length, indexed as [input][output][time]. An element of GF(pᵐ) is the
            integer whose base-p digits are its coefficients in a.

        Raises
        ------
        CodeError
            If the length is not a whole number in that range.

        Examples
        --------
        >>> from trellisgui import parse_code
        >>> parse_code("[1, 1/(1+D)]").impulse_response(4)
        (((1, 0, 0, 0), (1, 1, 1, 1)),)
        """
        length = whole_number("The length of an impulse response", length, 0, MAX_RESPONSE)
        period = self.period
        unpunctured = [
            [series(self.field, taps, feedback, length * period) for taps in row]
            for row, feedback in zip(self.generator, self.feedback, strict=True)
        ]
        # An input that enters at a later step of the period has the same response, delayed by so many steps.
        responses = []
        for delay in range(period):
            for row in unpunctured:
                responses.append(tuple(((0,) * delay + row[j])[step::period][:length] for step, j in self.sent))
        return tuple(responses)

    def blocked(self) -> "Code":
        """Return the same encoder as a k×n matrix that takes a whole section in one step, and so needs no pattern."""
        if not self.puncture:
            return self
        require_short_period(self, "Writing a whole period as one matrix")
        # No numerator or denominator of the blocked matrix has a degree above this one. A fraction of that degree
        # is determined by the first 2·degree + 1 terms of its series.
        degree = max(self.row_degrees) + 1
        response = self.impulse_response(2 * degree + 1)
        if self.is_recursive:
            ratios = [[from_series(self.field, terms, degree) for terms in row] for row in response]
            return from_ratios(self.field, ratios)
        return Code(self.field, self.n, tuple(tuple(map(trimmed, row)) for row in response), ((1,),) * self.k)

    def dual(self) -> "Code":
        """Return the dual code, which consists of all sequences that are orthogonal to every codeword.

        If H(D) is a minimal parity-check matrix, with G(D)·H(D)ᵀ = 0, then the dual is generated by H(1/D), with each
        row shifted to be causal.

        Returns
        -------
        Code
            A code with n − k inputs and n outputs, given by a minimal encoder without feedback or puncturing. If
            k = n, it is the zero code.

        Raises
        ------
        CodeError
            If a puncturing period has more than 64 steps, or sends more than 64 symbols.

        Examples
        --------
        >>> from trellisgui import parse_code
        >>> print(parse_code("[1+D^2+D^3, 1+D+D^2+D^3]").dual())
        [1+D+D^2+D^3, 1+D+D^3]
        """
        require_short_period(self, "The dual's encoder")
        if self.is_block:
            return _orthogonal_to(self.field, self.blocked().constants)
        checks = null_space(self.field, self.blocked().numerators(), self.n)
        return from_polynomials(self.field, self.n, [normalised(reversed_row(self.field, row)) for row in checks])


def require_short_period(code: Code, subject: str) -> None:
    """Refuse a code with a long puncturing period. `subject` names what needs a short one, and begins the message."""
    if code.has_long_period:
        raise CodeError(
            f"{subject} needs a puncturing period of at most {MAX_OUTPUTS} steps and {MAX_OUTPUTS} sent symbols. "
            f"This one sends {code.n:,} symbols in {code.period:,} steps."
        )


def reversed_row(field: Field, row: Row) -> Row:
    """Return a row g(D) of degree ν reversed in time, as D^ν·g(1/D)."""
    length = row_degree(row) + 1
    return [field.polynomial((field.taps(entry) + (0,) * length)[:length][::-1]) for entry in row]


def normalised(row: Row) -> Row:
    """Return the scalar multiple of a row whose first nonzero symbol, in order of transmission, is 1."""
    time, column = min((lowest_power(entry), j) for j, entry in enumerate(row) if not entry.is_zero())
    scale = row[column][time] ** -1
    return [entry * scale for entry in row]


def from_constants(field: Field, matrix: Matrix) -> Code:
    """Return the encoder of the block code that has this generator matrix."""
    taps_of = [(), *((element,) for element in range(1, field.order))]
    generator = tuple(tuple([taps_of[element] for element in row.tolist()]) for row in matrix)
    return Code(field, matrix.shape[1], generator, ((1,),) * len(matrix))


def _orthogonal_to(field: Field, matrix: Matrix) -> Code:
    """Return an encoder of the words that are orthogonal to every row of a constant matrix."""
    return from_constants(field, linear.with_leading_ones(field, linear.orthogonal(field, matrix)))


def from_constant_checks(field: Field, checks: Matrix) -> Code:
    """Return an encoder of the block code with v·Hᵀ = 0, given H. Its rows may be dependent."""
    check_length(checks.shape[1], is_block=True)
    code = _orthogonal_to(field, checks)
    if not code.k:
        raise CodeError(_ONLY_ZERO_WORD)
    return code


def from_polynomials(field: Field, outputs: int, rows: Sequence[Row]) -> Code:
    """Return the encoder without feedback that has these rows of FLINT polynomials."""
    return Code(field, outputs, tuple(tuple(map(field.taps, row)) for row in rows), ((1,),) * len(rows))


def from_ratios(field: Field, rows: Sequence[Sequence[Ratio]]) -> Code:
    """Return the encoder that has these rows of fractions. A row's least common denominator is its feedback."""
    common = [over_common_denominator(row) for row in rows]
    generator = tuple(tuple(map(field.taps, numerators)) for numerators, _ in common)
    return Code(field, len(rows[0]), generator, tuple(field.taps(denominator) for _, denominator in common))


def from_parity_checks(field: Field, checks: Sequence[Sequence[Ratio]]) -> Code:
    """Return a minimal encoder of the code with v(D)·H(D)ᵀ = 0, given the rows of H(D)."""
    if all(denominator.is_one() and numerator.degree() < 1 for row in checks for numerator, denominator in row):
        return from_constant_checks(field, from_ratios(field, checks).constants)
    rows = null_space(field, [over_common_denominator(row)[0] for row in checks], len(checks[0]), MAX_DEGREE)
    if rows and row_degree(rows[-1]) > MAX_DEGREE:
        raise CodeError(f"These checks give a generator past the limit. Its degrees must stay up to {MAX_DEGREE}.")
    if not rows:
        raise CodeError(_ONLY_ZERO_WORD)
    return from_polynomials(field, len(checks[0]), [normalised(row) for row in rows])


def validated(code: Code) -> Code:
    """Return the code if its encoder is causal, of full rank and within the limits. Otherwise raise CodeError.

    An inverted output must also exist, and belong to a binary code.
    """
    if code.puncture and code.is_block and code.outputs > MAX_OUTPUTS:
        raise CodeError(
            f"A block code with {code.outputs} outputs takes no puncturing pattern. Delete columns instead."
        )
    if code.is_block:
        require_short_period(code, "A generator without memory")
    if code.period * code.outputs > MAX_PATTERN:
        raise CodeError(
            f"The puncturing period has {code.period * code.outputs:,} symbols. Use at most {MAX_PATTERN:,}."
        )
    check_length(code.outputs, code.is_block and not code.puncture)
    _check_each_row(code)
    if code.inverted and (code.field.order > 2 or max(code.inverted) >= code.outputs):
        raise CodeError(
            f"Only an output of a binary code can be inverted, and this one has {code.outputs} over {code.field}."
        )
    _check_rank(code)
    return code


def check_length(outputs: int, is_block: bool) -> None:
    """Refuse a block code that is too long, or a convolutional code with too many outputs in a section."""
    if is_block and outputs > MAX_BLOCK_LENGTH:
        raise CodeError(f"This block code has {outputs:,} symbols. Use at most {MAX_BLOCK_LENGTH:,}.")
    if not is_block and outputs > MAX_OUTPUTS:
        raise CodeError(f"A section has {outputs} outputs. Use at most {MAX_OUTPUTS}.")


def _check_each_row(code: Code) -> None:
    """Refuse a row that is zero, is not causal, or has too high a degree."""
    for number, (row, feedback) in enumerate(zip(code.generator, code.feedback, strict=True), 1):
        if not any(row):
            raise CodeError(f"Row {number} is zero, so its input is never sent. Give it a tap, or remove it.")
        if feedback[:1] != (1,):
            raise CodeError(f"The feedback of row {number} is not causal. Give it the constant term 1.")
        if code.row_degrees[number - 1] > MAX_DEGREE:
            raise CodeError(f"Row {number} has a degree past the limit. Use degrees up to {MAX_DEGREE}.")


def _check_rank(code: Code) -> None:
    """Refuse an encoder whose outputs, before or after puncturing, do not determine its inputs."""
    rows = code.generator
    if len(rows) > code.outputs:
        raise CodeError(
            f"The matrix has {len(rows)} rows but only {code.outputs} columns, so its rows are dependent. "
            "Write one row for each input and one column for each output."
        )
    if number := _first_dependent_row(code):
        above = "a multiple of row 1" if number == 2 else "a combination of the rows above it"
        raise CodeError(f"Row {number} is {above}, so different inputs give the same output. Change or remove it.")
    if code.puncture and not _sends_enough(code):
        raise CodeError(
            f"The puncturing pattern sends {code.n} symbols for {code.k} inputs, and they do not determine "
            "the input. Send more symbols, or other ones."
        )


def _sends_enough(code: Code) -> bool:
    """Tell whether the symbols that a punctured code sends determine its input."""
    if code.k > code.n:
        return False
    if code.has_long_period:
        return determines_input(code)
    return not _first_dependent_row(feedforward(code).blocked())


def _first_dependent_row(code: Code) -> int | None:
    """Return the number, from 1, of the first row of numerators that depends on those above it, or None."""
    numbers = range(1, len(code.generator) + 1)
    if code.is_block:
        independent = set(linear.independent_rows(code.field, code.constants))
        return next((number for number in numbers if number - 1 not in independent), None)
    rows = code.numerators()
    if has_full_rank(code.field, rows):
        return None
    return next(number for number in numbers if not has_full_rank(code.field, rows[:number]))


def feedforward(code: Code) -> Code:
    """Return the encoder without its feedback. It generates the same code, from other inputs."""
    return replace(code, feedback=((1,),) * len(code.feedback))
