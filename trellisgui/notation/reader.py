"""This module reads a code from text in any notation. `read_code` is the entry for all of them.

A text is tried as a trellis saved by Octave, a script for another tool, a name in the library, and the tables of a
finite-state machine in GNU Radio's format .fsm, in that order. The library is the built-in list of named codes. Then it
is tried as a block code, given by a constant matrix or as a cyclic code. Any other text is read by `codes.prose`, as a
convolutional code's matrix with whatever people write around it. A received word is refused, with a pointer to the
command that finds its code.

Settings are phrases such as "over GF(3)", "inverted: 2" or "puncture: 110;101" that stand beside the code. They are
taken from the Source, the working copy of the text, in which each part is replaced by blanks once it is understood. The
result is a Reading: the code, any other likely readings, and the doubts, which the user sees as warnings.
"""

import re
from dataclasses import replace

from trellisgui.algebra.field import Field, finite_field
from trellisgui.codes.code import Code, validated
from trellisgui.errors import CodeError, excerpt
from trellisgui.notation.codes.block_matrix import over_larger_fields, read_block_matrix
from trellisgui.notation.codes.cyclic import read_cyclic
from trellisgui.notation.codes.families import read_family
from trellisgui.notation.codes.long_matrix import find_long_matrix, read_long_matrix
from trellisgui.notation.codes.numerals import OCTALS
from trellisgui.notation.codes.polynomials import read_field
from trellisgui.notation.codes.prose import read_prose
from trellisgui.notation.codes.puncturing import read_pattern
from trellisgui.notation.codes.source import Source
from trellisgui.notation.codes.titles import take_titles
from trellisgui.notation.library import library_code
from trellisgui.notation.reading import AmbiguousError, Options, OtherReading, Reading
from trellisgui.notation.tools.calls import read_call
from trellisgui.notation.tools.gnuradio import looks_like_fsm, read_fsm
from trellisgui.notation.tools.masks import BINARY
from trellisgui.notation.tools.mat_files import read_octave_text
from trellisgui.notation.words.mistaken_for_code import refuse_bare_bits, with_pointer
from trellisgui.typography import SUPERSCRIPTS

# A puncturing pattern given beside a script, as in "puncture: 110;101" or "puncturing matrix [1 1; 1 0]".
_PATTERN_LINE = re.compile(
    r"(?mi)^ {0,8}punc\w{0,20}(?: \w{6,7})? {0,8}:.*$|\bpunc[a-z]{0,9} (?:pattern|matrix|vector),? {0,8}\[[][01;, ]*"
)
# Only the beginning of a long text is looked at for these two purposes.
_MAX_NAME = 200  # characters that are compared with the library's names
_FSM_SAMPLE = 50_000  # characters that are enough to recognize a .fsm file


def read_code(text: str, options: Options | None = None, is_fsm: bool = False) -> Reading:
    """Return the code that a text describes, with an account of how it was read.

    `options` supplies what the text may leave unsaid, and `is_fsm` says that it comes from a .fsm file. A fault raises
    a CodeError that names its place where possible. A text with no likeliest reading raises an AmbiguousError.
    """
    options = options or Options()
    if not isinstance(options.octal, str) or options.octal not in OCTALS:
        raise CodeError(f"{excerpt(str(options.octal))} is no octal convention. Choose from {', '.join(OCTALS)}.")
    refuse_bare_bits(text)
    try:
        return _read_any_notation(text, options, is_fsm)
    except CodeError as error:
        raise with_pointer(error, text) from None


def _read_any_notation(text: str, options: Options, is_fsm: bool) -> Reading:
    """Try the notations in the order that this module's docstring gives."""
    if reading := _read_long_block_code(text, options):
        return replace(reading, code=validated(reading.code))
    source = Source(text)
    if trellis := read_octave_text(text):
        _require_field(BINARY.order, options, "MATLAB's trellis")
        reading = _with_pattern(Reading(trellis, "MATLAB's trellis"), options.puncture)
        return replace(reading, code=validated(reading.code))
    source.shorten()
    try:
        source.take_settings("field", "modulus", "inverted")
        source.shorten()  # once more, since the settings have left blanks
        field = _field(source, options)
        reading = _read_script_name_or_tables(source, field, options, is_fsm) or _read_matrix(source, field, options)
    except AmbiguousError as error:
        if not (outputs := source.settings["inverted"]):
            raise
        readings = {meaning: f"{offer}\ninverted: {outputs}" for meaning, offer in error.readings.items()}
        with_inversions = AmbiguousError(readings, error.cause)
        with_inversions.span = error.span
        raise with_inversions from None
    except CodeError as error:
        if error.span is None:
            raise
        if source.has_lost_places:
            raise CodeError(str(error)) from None
        raise CodeError(f"{source.place(error.span)}: {error}", error.span) from None
    reading = _with_inverted_outputs(reading, source.settings["inverted"] or "")
    if subject := _said_only_in_comments(source.comments, reading.code):
        doubt = f"A comment speaks of {subject}, and comments are not read."
        reading = replace(reading, doubts=(*reading.doubts, doubt))
    return replace(reading, code=validated(reading.code))


def _read_long_block_code(text: str, options: Options) -> Reading | None:
    """Return the reading of a matrix of numbers with more than 64 columns, or None if the text is something else."""
    matrix = find_long_matrix(text)
    if matrix is None:
        return None
    source = Source(matrix.surroundings)
    source.take_settings("field", "modulus", "inverted")
    reading = read_long_matrix(matrix.lines, source.text, _field(source, options))
    if reading is None:
        return None
    return _with_inverted_outputs(_with_pattern(reading, options.puncture), source.settings["inverted"] or "")


def _read_matrix(source: Source, field: Field, options: Options) -> Reading:
    """Return the reading of a block code's matrix or polynomial, or else that of a convolutional code's matrix."""
    if reading := read_block_matrix(source, field) or read_cyclic(source.text, field):
        return _with_pattern(reading, options.puncture)
    offers = over_larger_fields(source) if field.order == 2 and source.settings["field"] is None else []
    if not offers:
        return read_prose(source, field, options)
    try:
        reading = read_prose(source, field, options)
        validated(reading.code)
    except CodeError:
        texts = {offer.meaning: str(offer.code) for offer in offers}
        raise AmbiguousError(texts, "These digits are not all bits.") from None
    return replace(reading, others=(*reading.others, *offers))


def _with_inverted_outputs(reading: Reading, setting: str) -> Reading:
    """Return the reading with the outputs inverted that a setting such as "1, 2" lists.

    The setting counts outputs from 1. They are added to those that the code inverts already. The other readings get
    them too, and one that lacks such an output is no longer offered.
    """
    outputs = {int(number) - 1 for number in re.findall(r"\d+", setting)}
    if -1 in outputs:  # the setting names an output 0
        raise CodeError("Inverted outputs are counted from 1.")
    if not outputs:
        return reading

    def inverted(code: Code) -> Code:
        return replace(code, inverted=tuple(sorted({*code.inverted, *outputs})))

    fitting = [other for other in reading.others if other.code.q == 2 and max(outputs) < other.code.outputs]
    others = tuple(OtherReading(other.meaning, inverted(other.code)) for other in fitting)
    return replace(reading, code=inverted(reading.code), others=others, entry=None)  # it is not the library's code now


def _said_only_in_comments(comments: str, code: Code) -> str:
    """Return a phrase for inversion or puncturing if the comments mention it and the code lacks it, or else ""."""
    if not code.inverted and re.search(r"(?i)(?<!not )\binver(?:ted|sion)\b", comments):
        return "an inverted output"
    if not code.puncture and re.search(r"(?i)(?<!not )\bpunctured\b", comments):
        return "puncturing"
    return ""


def _read_script_name_or_tables(source: Source, field: Field, options: Options, is_fsm: bool) -> Reading | None:
    """Return the reading of a script, a library name or a .fsm file, with any puncturing pattern given beside it.

    If the text is none of these, return None and leave it for the reader of matrices.
    """
    has_pattern = options.puncture is not None or _PATTERN_LINE.search(source.text) is not None
    reading = None
    if not _begins_with_tables(source.text, is_fsm):
        reading = read_call(_PATTERN_LINE.sub(lambda match: " " * len(match[0]), source.text), has_pattern)
    if reading:
        _require_field(BINARY.order, replace(options, field=field.order), reading.notation)
        if not has_pattern:
            return reading
    text_with_pattern = source.text
    source.take_settings("puncture")
    reading = reading or _read_library_name(source, field, options)
    if not reading and (is_fsm or looks_like_fsm(_from_first_number(source.text))):
        take_titles(source)
        reading = Reading(read_fsm(source.text, field), "GNU Radio trellis", skipped=tuple(source.skipped))
    if not reading:
        source.text = text_with_pattern  # the reader of matrices takes the pattern itself
        return None
    if options.puncture is not None:
        return _with_pattern(reading, options.puncture)
    return _with_pattern(reading, source.settings["puncture"])


def _read_library_name(source: Source, field: Field, options: Options) -> Reading | None:
    """Return the code that the text names, as typed or without its settings, or None.

    The name is one of the library's, or else that of another member of a family, such as "RM(3, 7)".
    """
    entry = library_code(source.original[:_MAX_NAME]) or library_code(source.text.strip()[:_MAX_NAME])
    if entry is None:
        if reading := read_family(source.text.strip()[:_MAX_NAME]):
            _require_field(BINARY.order, replace(options, field=field.order), "That name")
        return reading
    code = (read_family(entry.text) or read_code(entry.text)).code
    _require_field(code.field.order, options, entry.title)
    return Reading(code, "library", entry=entry)


def _with_pattern(reading: Reading, pattern: str | None) -> Reading:
    """Return the reading with this puncturing pattern on its code and on its other readings, if there is a pattern."""
    if pattern is None:
        return reading

    def punctured(code: Code) -> Code:
        return replace(code, puncture=read_pattern(pattern, code.outputs))

    others = tuple(OtherReading(other.meaning, punctured(other.code)) for other in reading.others)
    return replace(reading, code=punctured(reading.code), others=others)


def _begins_with_tables(text: str, is_fsm: bool) -> bool:
    """Tell whether the text is a .fsm file. The free text below its tables may quote a call, which must not be read."""
    tables = _from_first_number(text)
    # An = or [ before the numbers shows that they are part of a script.
    is_in_script = re.search(r"[=\[]", text[: text.find(tables)]) is not None
    return bool(tables) and (is_fsm or (looks_like_fsm(tables) and not is_in_script))


def _from_first_number(text: str) -> str:
    """Return a sample of the text from the first line that begins with a number, or "" if no line does."""
    match = re.search(r"(?m)^ {0,80}\d+[ \t]", text)
    if match is None:
        return ""
    return text[match.start() : match.start() + _FSM_SAMPLE]


def _field(source: Source, options: Options) -> Field:
    """Return the field that the text states, as in GF(8), GF(2^3) or GF(2³), or else the one that the options give."""
    stated = source.settings["field"]
    modulus = source.settings["modulus"]
    if stated is None:
        return read_field(options.field, modulus or options.modulus)
    base, _, exponent = stated.partition("^")
    if base[-1] in SUPERSCRIPTS:
        exponent = str(SUPERSCRIPTS.index(base[-1]))
        base = base[:-1]
    order = int(base) ** int(exponent or 1)
    _require_field(finite_field(order).order, options, "The text")
    if not modulus and not options.text_may_change_field:
        modulus = options.modulus
    return read_field(order, modulus)


def _require_field(order: int, options: Options, subject: str) -> None:
    """Refuse a text that fixes the field GF(order) if the user has chosen another.

    GF(2) is the default, so it counts as no choice. Nothing is refused if `options.text_may_change_field` is set.
    `subject` names what fixes the field, and begins the message.
    """
    if options.field not in (2, order) and not options.text_may_change_field:
        raise CodeError(f"{subject} means a code over GF({order}), not GF({options.field}). Leave the field out.")
