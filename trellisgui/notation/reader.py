"""Text in any notation to a code, with an account of how it was read."""

import re
from dataclasses import dataclass, replace

from trellisgui.algebra.field import Field, finite_field
from trellisgui.algebra.fractions import Ratio
from trellisgui.codes.code import MAX_OUTPUTS, Code, checked, from_parity_checks, from_ratios
from trellisgui.errors import CodeError, excerpt
from trellisgui.notation import numerals
from trellisgui.notation.calls import pattern_in_script, read_call
from trellisgui.notation.decoding import SUPERSCRIPTS
from trellisgui.notation.fsm import looks_like_fsm, read_fsm
from trellisgui.notation.grid import Grid, as_matrix, rows_of
from trellisgui.notation.library import LibraryCode, library_code, similar_names
from trellisgui.notation.numerals import OCTALS, Octal
from trellisgui.notation.polynomials import Evaluator, read_field
from trellisgui.notation.puncturing import read_pattern
from trellisgui.notation.source import Source
from trellisgui.notation.syntax import Syntax, parse_table


@dataclass(frozen=True)
class Options:
    """What the text may leave unsaid."""

    field: int = 2
    modulus: str | None = None
    octal: str = "matlab"
    puncture: str | None = None
    yielding: bool = False  # a text that fixes another field wins, instead of being an error


@dataclass(frozen=True)
class Reading:
    code: Code
    notation: str
    octal: Octal | None = None  # the convention, if the reading depends on the chosen one
    skipped: tuple[str, ...] = ()  # lines taken for titles
    entry: LibraryCode | None = None


class AmbiguousError(CodeError):
    """Text with several readings, each with a text that means just it."""

    def __init__(self, readings: dict[str, str]) -> None:
        choices = "; ".join(f"{excerpt(text, 60)} for {meaning}" for meaning, text in readings.items())
        super().__init__(f"These 0s and 1s can be read in several ways. Write {choices}.")
        self.readings = readings

    def __reduce__(self) -> tuple[object, ...]:
        return AmbiguousError, (self.readings,)


def read_code(text: str, options: Options | None = None, is_fsm: bool = False) -> Reading:
    options = options or Options()
    if not isinstance(options.octal, str) or options.octal not in OCTALS:
        raise CodeError(f"{excerpt(str(options.octal))} is no octal convention. Choose from {', '.join(OCTALS)}.")
    source = Source(text)
    try:
        reading = _read(source, options, is_fsm)
    except CodeError as error:
        if error.span is None:
            raise
        raise CodeError(f"{source.place(error.span)}: {error}", error.span) from None
    code = reading.code
    pattern = source.settings["puncture"] if options.puncture is None else options.puncture
    if pattern is not None:
        code = replace(code, puncture=read_pattern(pattern, code.outputs))
    return replace(reading, code=checked(code), skipped=tuple(source.skipped))


def _read(source: Source, options: Options, is_fsm: bool) -> Reading:
    field = _field(source, options)
    if entry := library_code(source.original) or library_code(source.text):
        reading = read_code(entry.text)
        _agree(reading.code.field.order, options, entry.title)
        return Reading(reading.code, "library", entry=entry)
    if called := read_call(source.text):
        _agree(2, replace(options, field=field.order), called[1])
        if source.settings["puncture"] is None and options.puncture is None:
            source.settings["puncture"] = pattern_in_script(source.text)
        return Reading(*called)
    source.take_titles()
    if is_fsm or looks_like_fsm(source.text):
        return Reading(read_fsm(source.text, field), "GNU Radio trellis")
    name = source.text.strip()
    if re.fullmatch(r"[\w./ -]{3,40}", name) and re.search(r"[A-CE-Wb-ce-w]{2}|^802", name) and "0x" not in name:
        hint = f"Did you mean {' or '.join(names)}?" if (names := similar_names(name)) else "Try [1+D^2, 1+D+D^2]."
        raise CodeError(f"{excerpt(name, 40)} is neither a generator nor a name in the library. {hint}")

    labels = source.take_labels()
    source.check_cells()
    tree = parse_table(source.text)
    if not (rows := rows_of(tree)):
        raise CodeError("There is no code here. Write a generator such as [1+D^2, 1+D+D^2], or a library name.")
    if len(labels) > 1 and all(len(index) == 2 for _, index in labels) and len({i[0] for _, i in labels}) > 1:
        rows = _by_first_index(rows, [index for _, index in labels])
    if len(rows) > 1 and max(map(len, rows)) == 1 and len(labels) < 2 and _has_rows_in_brackets(source, tree):
        raise CodeError(
            f"These are {len(rows)} rows of one entry, so more inputs than outputs. Put commas between outputs."
        )
    ratios, notation, octal = _entries(source, tree, rows, field, options, len(labels))
    if max(len(ratios), len(ratios[0])) > MAX_OUTPUTS:
        raise CodeError(f"The matrix is {len(ratios)}×{len(ratios[0])}. Use at most {MAX_OUTPUTS} rows and outputs.")
    are_checks = {name.lower() == "h" for name, _ in labels}
    if len(are_checks) > 1:
        raise CodeError("The text has both a generator and a parity-check matrix. Keep one of them.")
    if notation in ("octal", "hexadecimal", "binary numbers"):
        field = finite_field(2)
    if are_checks == {True}:
        return Reading(from_parity_checks(field, ratios), f"parity checks in {notation}", octal)
    return Reading(from_ratios(field, ratios), notation, octal)


def _field(source: Source, options: Options) -> Field:
    stated = source.settings["field"]
    modulus = source.settings["modulus"]
    if stated is None:
        return read_field(options.field, modulus or options.modulus)
    base, _, exponent = stated.partition("^")
    if base[-1] in SUPERSCRIPTS:
        base, exponent = base[:-1], str(SUPERSCRIPTS.index(base[-1]))
    order = int(base) ** int(exponent or 1)
    _agree(finite_field(order).order, options, "The text")
    return read_field(order, modulus or (None if options.yielding else options.modulus))


def _agree(order: int, options: Options, subject: str) -> None:
    if options.field not in (2, order) and not options.yielding:
        raise CodeError(f"{subject} means a code over GF({order}), not GF({options.field}). Leave the field out.")


def _has_rows_in_brackets(source: Source, tree: Syntax) -> bool:
    """A bare column is a list of outputs, but one written as a matrix means what it says."""
    is_bracketed = len(tree.rows) == 1 and tree.rows[0][0].kind == "table"
    return (
        is_bracketed and not re.search(r",\s*\n", source.text) and source.settings["digits"] not in ("impulse", "taps")
    )


def _by_first_index(rows: Grid, indices: list[str]) -> Grid:
    """Entries labelled g11, g12, g21, … in their places."""
    cells = [cell for row in rows for cell in row]
    if len(cells) != len(indices):
        return rows
    placed = sorted(zip(indices, cells, strict=True), key=lambda pair: pair[0])
    return [[cell for index, cell in placed if index[0] == first] for first in sorted({i[0] for i in indices})]


def _entries(
    source: Source, tree: Syntax, rows: Grid, field: Field, options: Options, labels: int
) -> tuple[list[list[Ratio]], str, Octal | None]:
    digits = source.settings["digits"]
    marked = source.settings["octal"]
    if digits == "impulse" or (rows[0][-1].kind == "dots" and rows[0][0].kind == "number"):
        return numerals.read_impulse(field, rows), "impulse response", None
    if digits == "taps":
        return numerals.read_taps(field, rows), "taps", None
    matrix = as_matrix(rows)
    numeric = [[found for cell in row if (found := numerals.numerals(cell))] for row in matrix]
    numbers = [number for row in numeric for entry in row for number in entry]
    prefixes = {numerals.prefix(number) for number in numbers}
    is_numeric = sum(map(len, numeric)) == len(matrix) * len(matrix[0])
    is_unmarked = marked is None and prefixes == {""}
    if is_numeric and is_unmarked and field.order == 2 and not any(number.text.strip("01") for number in numbers):
        if any(len(number.text) > 1 for number in numbers):
            raise AmbiguousError(_readings_of_bits(numeric))
        if labels > 1 and len(matrix) > 1 and digits is None:
            lines = "; ".join(" ".join(cell.text for cell in row) for row in matrix)
            raise AmbiguousError(
                {"the taps of one output a line": f"taps: {lines}", "a block code": f"matrix: {lines}"}
            )
        is_numeric = False
    if not is_numeric or (is_unmarked and field.order > 2):
        evaluator = Evaluator(field, tree)
        return [[evaluator.entry(cell) for cell in row] for row in matrix], "polynomials", None
    _agree(2, replace(options, field=field.order), "Octal or hexadecimal")
    octal = next(name for name in OCTALS if name == (marked or options.octal))
    ratios = [numerals.read_octal_row(finite_field(2), row, octal) for row in numeric]
    if prefixes & {"0x", "0b"}:
        return ratios, "hexadecimal" if "0x" in prefixes else "binary numbers", None
    return ratios, "octal", octal


def _readings_of_bits(numeric: list[list[list[Syntax]]]) -> dict[str, str]:
    def written(prefix: str = "") -> str:
        return "; ".join(", ".join("/".join(prefix + n.text for n in entry) for entry in row) for row in numeric)

    return {
        "taps with D⁰ first": f"taps: {written()}",
        "taps with D⁰ last": written("0b"),
        "octal": f"octal: {written()}",
        "an impulse response": f"impulse: {written()}",
    }
