"""Finite fields GF(pᵐ) of up to 256 elements, and polynomials over them.

GF(pᵐ) consists of the polynomials in a over GF(p), taken modulo an irreducible polynomial of degree m, the modulus. An
element fits one byte, so numpy does arithmetic on whole arrays by looking it up in tables.

A polynomial in D has two forms. It is stored as Taps, a tuple that can be compared and hashed. Arithmetic is done on a
Polynomial of FLINT, a library for exact algebra. `Field.polynomial` and `Field.taps` convert between the two.
"""

from collections.abc import Iterable
from functools import cache, lru_cache
from typing import Any, TypeAlias

import flint
import numpy as np
from numpy.typing import NDArray

from trellisgui.algebra.integers import from_digits, to_digits
from trellisgui.errors import CodeError

MAX_ORDER = 256

_HALF_BYTE_RANGE = 128  # the sum of two numbers below this fits a byte
_MANY_ELEMENTS = 1000  # past this, adding bytes is quicker than looking the sums up

Matrix: TypeAlias = NDArray[np.uint8]
Taps: TypeAlias = tuple[int, ...]  # a polynomial's coefficients, that of D⁰ first, without trailing zeros
Polynomial: TypeAlias = Any  # FLINT's nmod_poly over GF(p), or its fq_default_poly over GF(pᵐ)


class Field:
    """A Field holds the arithmetic of GF(pᵐ). Get one from `finite_field`.

    An element is the integer whose base-p digits are its coefficients in a. The tables `sums` and `products` are
    indexed by two elements, and `negatives` and `inverses` by one. In GF(4), a·a = a + 1 reads:

    >>> int(finite_field(4).products[2, 2])
    3
    """

    def __init__(self, characteristic: int, modulus: Taps) -> None:
        p = self.characteristic = characteristic
        self.modulus = modulus
        self.degree = len(modulus) - 1
        self.order: int = p**self.degree
        digits = np.array([to_digits(e, p, self.degree) for e in range(self.order)])
        places = p ** np.arange(self.degree)
        # Multiplying by a is the companion matrix of the modulus. multiples[i] holds the digits of aⁱ·(each element).
        times_a = np.eye(self.degree, k=1, dtype=np.int64)
        times_a[-1] = np.negative(modulus[:-1]) % p
        multiples = np.array([digits @ np.linalg.matrix_power(times_a, i) % p for i in range(self.degree)])
        # `@ places` turns digits back into an element. A product is Σ (digit i of the left factor)·aⁱ·(right factor).
        self.sums: Matrix = ((digits[:, None] + digits) % p @ places).astype(np.uint8)
        self.products: Matrix = (np.einsum("ai,ibj->abj", digits, multiples) % p @ places).astype(np.uint8)
        self.negatives: Matrix = (-digits % p @ places).astype(np.uint8)
        self.inverses: Matrix = (self.products == 1).argmax(axis=1).astype(np.uint8)  # 0 has none, and gets 0
        if self.degree > 1:
            scalars = flint.fq_default_ctx(p, modulus=flint.fmpz_mod_poly_ctx(p)(list(modulus)), fq_type="FQ_NMOD")
            self._elements = [scalars(row) for row in digits.tolist()]
            self._ring = flint.fq_default_poly_ctx(scalars)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Field) and (self.order, self.modulus) == (other.order, other.modulus)

    def __hash__(self) -> int:
        return hash((self.order, self.modulus))

    def __repr__(self) -> str:
        return f"GF({self.order})"

    def __reduce__(self) -> tuple[object, ...]:
        # FLINT's contexts cannot be pickled, so another process builds the field anew.
        return _field, (self.characteristic, self.modulus)

    @property
    def has_default_modulus(self) -> bool:
        """Tell whether the modulus is the one that `finite_field` chooses when it is given none."""
        return self == finite_field(self.order)

    def add(self, left: Matrix, right: Matrix) -> Matrix:
        """Add two arrays of elements entry by entry, with numpy's broadcasting."""
        if self.characteristic == 2:
            return left ^ right
        if self.degree == 1 and self.order < _HALF_BYTE_RANGE and np.size(left) > _MANY_ELEMENTS:
            total = np.add(left, right).astype(np.uint8, copy=False)
            return np.minimum(total, total - self.order)  # where the sum is below p, the difference wraps round
        return self.sums[left, right]

    def polynomial(self, taps: Iterable[int]) -> Polynomial:
        """Return the FLINT polynomial that has these coefficients, lowest power first."""
        if self.degree == 1:
            return flint.nmod_poly([int(tap) for tap in taps], self.order)
        return self._ring([self._elements[tap] for tap in taps])

    def taps(self, polynomial: Polynomial) -> Taps:
        """Return the coefficients of a FLINT polynomial, lowest power first."""
        if self.degree == 1:
            return tuple(map(int, polynomial.coeffs()))
        return tuple(from_digits(c.to_list(), self.characteristic) for c in polynomial.coeffs())


@cache
def prime_powers() -> dict[int, tuple[int, int]]:
    """Return a dictionary from each allowed field size pᵐ to its (p, m)."""
    factored = {q: flint.fmpz(q).factor() for q in range(2, MAX_ORDER + 1)}
    return {q: (int(factors[0][0]), int(factors[0][1])) for q, factors in factored.items() if len(factors) == 1}


def finite_field(order: int, modulus: Taps | None = None) -> Field:
    """Return GF(order), built on the Conway polynomial unless another modulus is given.

    A modulus lists its coefficients from the constant term up. It must be irreducible, but need not be primitive, and
    it is made monic. The Conway polynomial is the standard choice of modulus. A prime field takes none.
    """
    if order > MAX_ORDER:
        raise CodeError(f"The field is too large. Choose one with at most {MAX_ORDER} elements.")
    if order not in prime_powers():
        raise CodeError(f"No field has {order} elements. Choose a prime or a power of a prime: 2, 3, 4, 5, 7, 8, …")
    p, m = prime_powers()[order]
    if modulus is None:
        return _field(p, _conway_polynomial(p, m))
    if m == 1:
        raise CodeError(f"GF({p}) is a prime field and takes no modulus. Leave the modulus out.")
    polynomial = flint.nmod_poly(list(modulus), p)
    if polynomial.degree() != m:
        raise CodeError(f"The modulus of GF({order}) must have degree {m}. Correct it, or leave it out.")
    _, factors = polynomial.factor()
    if factors[0][0].degree() != m:
        raise CodeError(f"The modulus factors over GF({p}), so it defines no field. Give an irreducible polynomial.")
    return _field(p, tuple(map(int, factors[0][0].coeffs())))


@cache
def _conway_polynomial(p: int, m: int) -> Taps:
    """Return the standard modulus of GF(pᵐ). For a prime field, any polynomial of degree 1 will do."""
    return (0, 1) if m == 1 else tuple(map(int, flint.fq_default_ctx(p, m).modulus().coeffs()))


@lru_cache(maxsize=128)
def _field(characteristic: int, modulus: Taps) -> Field:
    """Return a Field, reusing one whose tables have been built already."""
    return Field(characteristic, modulus)


def trimmed(coefficients: Iterable[int]) -> Taps:
    """Return the coefficients as a tuple without trailing zeros."""
    kept = [int(c) for c in coefficients]
    while kept and not kept[-1]:
        kept.pop()
    return tuple(kept)
