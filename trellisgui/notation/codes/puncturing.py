"""This module reads a puncturing pattern from text.

A pattern has one row for each output and one column for each step of its period. A 1 marks a symbol that is sent, and a
0 one that is deleted. The text may come from a code's own text, from a script, or from a flag or control of its own.
It has one of three forms:

- A row for each output, as in `110;101`.
- A flat pattern of any length, in the order of transmission, as in `111001`. It runs on across the steps.
- A list of deleted or kept places, as in `delete 3, 4 of 6 from 0`, which `puncturing_places.py` reads.

Any of them may end as in `for 148 steps`. The pattern is then repeated and cut to that length, which becomes the
period. So a frame that is no whole number of the pattern's own periods can be one section.
"""

import re

from trellisgui.codes.patterns import MAX_PATTERN, Pattern, from_flat, steps_of_flat
from trellisgui.errors import CodeError, excerpt
from trellisgui.notation.characters import plain_characters
from trellisgui.notation.codes.puncturing_places import is_list_of_places, read_places

# What separates two rows besides a semicolon: the brackets in [[1, 1], [1, 0]], a slash, or a line end.
_ROW_BREAK = re.compile(r"[\])}]\s?,?\s?[\[({]|[/\n]")
# Brackets, quotes, and the dot of MATLAB's transpose .'
_IGNORED = re.compile(r"[\[\](){}'\"]|\.(?=')")
# One array in brackets, as a program wraps it over several lines, each of which ends in a comma.
_WRAPPED_ARRAY = re.compile(r"[\[{]\s*+(?:[01]\s*+,\s*+)++[01]?\s*+[\]}];?")
_STEPS = re.compile(r"(?i)\bfor {1,8}(\d{1,9}) {1,8}steps?\Z")


def read_pattern(text: str, outputs: int) -> Pattern | None:
    """Return the pattern as `pattern[output][step]`, or None if the text is empty or has just a 1 for each output."""
    text = plain_characters(text).strip()
    stated_steps = _STEPS.search(text)
    text = _STEPS.sub("", text).strip()
    flat = read_places(text) if is_list_of_places(text) else _read_symbols(text, outputs)
    if not flat and not stated_steps:
        return None
    steps = int(stated_steps[1]) if stated_steps else steps_of_flat(len(flat), outputs)
    if steps * outputs > MAX_PATTERN:
        raise CodeError(f"The puncturing period has {steps * outputs:,} symbols. Use at most {MAX_PATTERN:,}.")
    if not any(flat[: steps * outputs]):
        raise CodeError("The puncturing pattern sends nothing. Write 1 where a symbol is sent.")
    pattern = from_flat(flat, outputs, steps)
    return None if pattern == ((1,),) * outputs else pattern


def _read_symbols(text: str, outputs: int) -> list[int]:
    """Return the symbols of a pattern of zeros and ones, in the order of transmission."""
    may_be_wrapped = _WRAPPED_ARRAY.fullmatch(text) is not None
    is_c_array = may_be_wrapped and text.startswith("{")  # whose line ends cannot mean rows
    text = _IGNORED.sub(" ", _ROW_BREAK.sub(";", text))
    if wrong := re.search(r"[^01\s,;]", text):
        raise CodeError(
            f"The puncturing pattern holds {excerpt(wrong[0])}. Write 1 for sent and 0 for deleted, "
            "or list places as in “delete 3, 4 of 6 from 0”."
        )
    rows = _rows(text, outputs)
    has_equal_rows = len(set(map(len, rows))) == 1
    if len(rows) == outputs and has_equal_rows and not is_c_array:
        return [int(symbol) for step in zip(*rows, strict=True) for symbol in step]
    # A single row or column lists the symbols in the order of transmission.
    if len(rows) <= 1 or max(map(len, rows)) == 1 or may_be_wrapped:
        return [int(symbol) for symbol in "".join(rows)]
    if len(rows) != outputs:
        raise CodeError(f"The puncturing pattern has {len(rows)} rows for {outputs} outputs. Give one for each output.")
    raise CodeError("The rows of the puncturing pattern differ in length. Give each one symbol a step.")


def _rows(text: str, outputs: int) -> list[str]:
    """Return each row's string of 0s and 1s, from a text that has only these, blanks, commas and semicolons."""
    rows = [row for part in text.split(";") if (row := re.sub(r"[\s,]", "", part))]
    groups = re.findall("[01]+", text)
    if len(rows) == 1 and len(groups) == outputs > 1 and len(groups[0]) > 1:
        # One line has a group for each output, as in "110 101". If each group has as many bits as there are outputs,
        # the groups could also be steps. That is refused where the two readings differ.
        transposed = ["".join(step) for step in zip(*groups, strict=False)]
        if len(groups[0]) == outputs and groups != transposed:
            raise CodeError("The groups of the puncturing pattern may be outputs or steps. Put ; between outputs.")
        return groups
    return rows
