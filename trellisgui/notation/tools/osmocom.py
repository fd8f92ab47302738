"""This module reads and writes codes as libosmocore's generator of tables (utils/conv_gen.py) takes them.

`poly(0, 3, 4)` is 1 + D³ + D⁴. A list of (numerator, denominator) pairs gives the outputs in their order. A block is a
call of ConvolutionalCode, which adds the number of information bits, the punctured positions and a description:

    G0 = poly(0, 3, 4)
    G1 = poly(0, 1, 3, 4)
    ConvolutionalCode(224, [(G0, 1), (G1, 1)], name="xcch")

The list of punctured positions counts the block's symbols from 0, with its tail, and ends in −1. It becomes a pattern
whose period is the whole block. libosmocore is a library for the mobile telephone standard GSM.
Taps are a polynomial's coefficients, with that of D⁰ first. A span is a place in the
text, at which an error points. A doubt is a sentence that the user sees as a warning.
"""

import re
from dataclasses import replace

from trellisgui.algebra.field import Taps
from trellisgui.algebra.fractions import Ratio
from trellisgui.codes.code import MAX_DEGREE, MAX_OUTPUTS, Code, from_ratios
from trellisgui.errors import CodeError, Span, excerpt
from trellisgui.notation.codes.puncturing import read_pattern
from trellisgui.notation.reading import Reading
from trellisgui.notation.tools.copied_text import (
    bracketed,
    closing_comments,
)
from trellisgui.notation.tools.masks import BINARY, encoder, number
from trellisgui.notation.tools.script import Script
from trellisgui.notation.tools.tool_limits import (
    USE_ANOTHER_FORM,
    require_memory,
    single_row,
)

# A polynomial, as in poly(0, 3, 4).
_POLY = r"(?<![\w.])poly ?\([^()]{0,400}\)"
# A numerator or denominator: a polynomial, a name such as G0, or 1.
_TERM = rf"(?:{_POLY}|\w{{1,40}})"
# One output, as in (G1, G0).
_PAIR = rf"[(\[]\s*+({_TERM})\s*+,\s*+({_TERM})\s*+[)\]]"
# Several outputs, as in (G0, 1), (G1, 1), or a single one that is alone in its list.
_PAIRS = re.compile(rf"(?<![\w)\]]){_PAIR}(?:\s*+,\s*+{_PAIR})++|(?<=\[)(?=\(){_PAIR}(?=[\s,]*+\])")
# Outputs without denominators, as in [G0, G1].
_PLAIN_LIST = re.compile(rf"(?<![\w)\]])[(\[]\s*+{_TERM}(?:\s*+,\s*+{_TERM})++[\s,]*+[)\]]")
# A definition such as G0 = poly(0, 3, 4), with no operator after it.
_DEFINITION = re.compile(rf"\b(?P<name>\w{{1,40}}) {{0,40}}= {{0,8}}(?P<value>{_POLY})(?! {{0,8}}[-+*/^|&<>])")
# The beginning of a block, as in ConvolutionalCode(224,
_BLOCK = re.compile(r"\bConvolutionalCode\(\s*+(?:block_len ?= ?)?(?P<length>[0-9]{1,6})\s*+,")
# A block's use of a list from a dictionary, as in shared_polys["xcch"].
_SHARED = re.compile(r"\bshared_polys\[(?P<key>['\"]\w{1,40}['\"])\]")
# A block's name or description, as in name = "xcch".
_DESCRIPTION = re.compile(r"""\b(?:description|name) ?= ?\[?(?:\s*+(?:"[^"\n]*"|'[^'\n]*'),?)++(?:\s*+\])?""")
# A block's punctured positions, as in puncture = [2, 5, -1].
_POSITIONS = re.compile(r"\bpuncture ?= ?\[(?:[\d\s,]*+-1)?[\s,]*+\]")
# The key at the end of the text before a dictionary's list, as in "xcch": [
_KEY_BEFORE_LIST = re.compile(r"""['"](\w+)['"]\s*:\s*\[\s*\Z""")
_KEY_DISTANCE = 100  # characters before a list in which its key is sought
# Any way of giving G0 to G7 a meaning, as in G0 = …, G_1(D): … or #define.
_OWN_GENERATORS = re.compile(r"\bG_?[0-7](?:\(\w\))? *[=:]|#define")
# libosmocore's tables hold each state and each output in one byte.
_MAX_MEMORY = 8
_MAX_OUTPUT_BITS = 8
# libosmocore's ways to end a block, with our names. "subcode" has a tail that leads back to the zero state.
_TERMINATIONS = {
    "CONV_TERM_FLUSH": "subcode",
    "CONV_TERM_TAIL_BITING": "tail-biting",
    "CONV_TERM_TRUNCATION": "truncated",
}

# The exponents of GSM's generators (3GPP TS 05.03, Annex B), which libosmocore's lists use by these names.
_GSM = {
    "G0": "0 3 4",
    "G1": "0 1 3 4",
    "G2": "0 2 4",
    "G3": "0 1 2 3 4",
    "G4": "0 2 3 5 6",
    "G5": "0 1 4 6",
    "G6": "0 1 2 3 4 6",
    "G7": "0 1 2 3 6",
}

_Outputs = tuple[tuple[str, str], ...]  # the numerator and the denominator of each, as they are written


def _blanked(pattern: re.Pattern[str], text: str) -> str:
    """Return the text with blanks in place of each match, so that no position moves."""
    return pattern.sub(lambda match: " " * len(match[0]), text)


def without_block_details(text: str) -> str:
    """Return the text with its blocks' descriptions and lists of punctured positions blanked."""
    return _blanked(_POSITIONS, _blanked(_DESCRIPTION, text))


def _exponents(call: str, span: Span, text: str) -> list[int]:
    """Return the arguments of a call of poly. The whole text gives a variable among them its value.

    `call` may also be a bare list such as "0 3 4", as the values of _GSM are.
    """
    words = re.findall(r"[^\s,()]+", call.removeprefix("poly"))
    if words and all(re.fullmatch("[0-9]{1,9}", word) for word in words):
        return [int(word) for word in words]
    for match in Script(text).calls:
        if text.startswith(call, match.span[0]) and match.rows[0]:
            return [number(cell) for cell in match.rows[0]]
    raise CodeError(f"{excerpt(call)} is not worked out. Write the exponents, as in poly(0, 3, 4).", span)


def _taps(call: str, span: Span, text: str) -> Taps:
    """Return the taps of a call such as poly(0, 3, 4), which stands at `span` in `text`."""
    exponents = _exponents(call, span, text)
    powers = set(exponents)
    if max(powers) > MAX_DEGREE:
        raise CodeError(f"Use exponents up to {MAX_DEGREE}.", span)
    if len(powers) < len(exponents):
        raise CodeError(f"{excerpt(call)} has an exponent twice. Give each once.", span)
    return tuple(int(power in powers) for power in range(max(powers) + 1))


def _lists_of_outputs(text: str, names: set[str]) -> dict[_Outputs, Span]:
    """Return each different list of outputs with its place. `names` are the polynomials that have a value.

    Lists of pairs are preferred. If there is none, plain lists such as [G0, G1] are taken as outputs without feedback.
    """
    pairs = [(tuple(re.findall(_PAIR, match[0])), match.span()) for match in _PAIRS.finditer(text)]
    plain = [
        (tuple((term, "1") for term in re.findall(_TERM, match[0])), match.span())
        for match in _PLAIN_LIST.finditer(_blanked(_PAIRS, text))
    ]
    for lists in (pairs, plain):
        # A list counts only if some term is a known name or a call of poly, which has a bracket.
        of_polynomials = {
            outputs: span
            for outputs, span in lists
            if any(term in names or "(" in term for pair in outputs for term in pair)
        }
        if of_polynomials:
            return of_polynomials
    return {}


def _used_lists(text: str, lists: dict[_Outputs, Span]) -> dict[_Outputs, Span]:
    """Return the lists without those entries of the dictionary `shared_polys` that no block asks for.

    In conv_gen.py, that dictionary holds the lists of outputs that several blocks share. All lists are returned if the
    text has no block, or if none would be left.
    """
    if not _BLOCK.search(text):
        return lists
    asked = {match["key"][1:-1] for match in _SHARED.finditer(text)}
    used = {}
    for outputs, span in lists.items():
        key = _KEY_BEFORE_LIST.search(text[max(span[0] - _KEY_DISTANCE, 0) : span[0]])
        if key is None or key[1] in asked:
            used[outputs] = span
    return used or lists


def _code(outputs: _Outputs, span: Span, values: dict[str, str], text: str) -> Code:
    """Return the code with these outputs. `values` gives the text of each named polynomial."""

    def taps(term: str) -> Taps:
        if term == "1":
            return (1,)
        if term not in values and "(" not in term:
            raise CodeError(f"{excerpt(term)} is not defined. Add a line such as G0 = poly(0, 3, 4).", span)
        return _taps(values.get(term, term), span, text)

    if len(outputs) > MAX_OUTPUTS:
        raise CodeError(f"The list is too long. Use at most {MAX_OUTPUTS} outputs.", span)
    if any(taps(denominator)[0] == 0 for _, denominator in outputs):
        raise CodeError("The feedback has no constant term. Give it the exponent 0.", span)
    row = [
        Ratio(BINARY.polynomial(taps(numerator)), BINARY.polynomial(taps(denominator)))
        for numerator, denominator in outputs
    ]
    return from_ratios(BINARY, [row])


def _each_call_an_output(text: str) -> Reading | None:
    """Return the reading of a text without a list, in which each poly(…) is taken for one output."""
    calls = list(re.finditer(_POLY, text))
    if not calls:
        return None
    code = encoder([[_taps(call[0], call.span(), text) for call in calls[: MAX_OUTPUTS + 1]]])
    names = {match["name"] for match in _DEFINITION.finditer(text)}
    # If the script goes on to use or combine the polynomials, they may not simply be the outputs.
    is_used = names & set(re.findall(r"\w+", _blanked(_DEFINITION, text))) or re.search(rf"{_POLY} *[-+*/^|&]", text)
    doubt = (
        "Each poly(…) is taken for one output, in this order and with no feedback. What is done with them is not read."
    )
    return Reading(code, "exponents", doubts=(doubt,) if is_used or _BLOCK.search(text) else ())


def read_osmocom(script: str) -> Reading | None:
    """Return the reading of libosmocore's polynomials and list of outputs, or None if the script has neither."""
    if "poly" not in script and not re.search(r"\(\s*G[0-7]\s*,", script):
        return None
    text = without_block_details(script)
    definitions = [(match["name"], match["value"]) for match in _DEFINITION.finditer(text)]
    defined = dict(definitions)
    values = defined
    # A text that gives G0 to G7 a meaning of its own does not mean GSM's.
    if not _OWN_GENERATORS.search(text) and _PAIRS.search(text):
        values = _GSM | defined
    lists = _used_lists(text, _lists_of_outputs(text, set(values)))
    if not lists:
        return _each_call_an_output(text)
    (outputs, span), *others = lists.items()
    if others:
        raise CodeError("The text defines a second code here. Keep only one list of outputs.", others[0][1])
    code = _code(outputs, span, values, text)

    terms = {term for pair in outputs for term in pair}
    doubts = [
        f"{excerpt(name)} is set more than once, and its last value is taken."
        for name, value in definitions
        if name in terms and value != defined[name]
    ]
    if assumed := sorted(terms & (values.keys() - defined.keys())):
        doubts.append(f"The text does not define {', '.join(assumed)}. GSM's generators of these names are taken.")
    return _with_positions(_with_block(Reading(code, "libosmocore", doubts=tuple(doubts)), text), script)


def _with_positions(reading: Reading, script: str) -> Reading:
    """Return the reading with the block's punctured positions as its pattern, or a doubt if there is no one block."""
    lists = [match[0] for match in _POSITIONS.finditer(script) if re.search(r"\d[\s,]+-1", match[0])]
    if not lists:
        return reading
    if len(lists) > 1 or not reading.frame_size:
        doubt = "Punctured positions are read only for one ConvolutionalCode, so this is the code before puncturing."
        return replace(reading, doubts=(*reading.doubts, doubt))
    code = reading.code
    steps = reading.frame_size + (code.memory if reading.termination == "subcode" else 0)
    pattern = read_pattern(f"{lists[0]} of {steps * code.outputs}", code.outputs)
    return replace(reading, code=replace(code, puncture=pattern))


def _with_block(reading: Reading, text: str) -> Reading:
    """Return the reading with the termination and the frame size of the text's block, if it has exactly one.

    The frame size is the block's number of information bits. If the text names no termination, it is "subcode".
    """
    frame_sizes = _BLOCK.findall(text)
    if len(frame_sizes) != 1:
        return reading
    stated = {name for mode, name in _TERMINATIONS.items() if mode in text}
    return replace(reading, termination=next(iter(stated), "subcode"), frame_size=int(frame_sizes[0]))


def write_osmocom(code: Code) -> str:
    """Return one line such as G0 = poly(0, 3, 4) for each output of a feedforward code."""
    row = single_row(code, "libosmocore", may_be="feedforward")
    require_memory(code, "libosmocore", least=0, most=_MAX_MEMORY)
    if len(row) > _MAX_OUTPUT_BITS:
        raise CodeError(f"libosmocore takes at most 8 outputs. {USE_ANOTHER_FORM}")
    if not all(row):
        raise CodeError(
            f"This form for libosmocore lists each output's taps, and one output has none. {USE_ANOTHER_FORM}"
        )
    lines = [f"G{j} = poly{bracketed((t for t, tap in enumerate(taps) if tap), '()')}" for j, taps in enumerate(row)]
    return "\n".join(lines + closing_comments(code, "#"))
