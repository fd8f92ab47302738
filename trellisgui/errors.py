"""The one error and the one warning that users see."""

import operator

Span = tuple[int, int]


class CodeError(ValueError):
    """Bad input, or work past a limit. The message names the place, the cause and the remedy."""

    def __init__(self, message: str, span: Span | None = None) -> None:
        super().__init__(message)
        self.span = span  # the characters at fault, for an editor to mark


class ReadingWarning(UserWarning):
    """A text was read, but may mean another code, or holds something that was not used."""


def excerpt(text: str, length: int = 24) -> str:
    """User text, quoted and cut short enough for a one-line message."""
    shown = "".join(c if c.isprintable() else " " if c.isspace() else f"U+{ord(c):04X}" for c in text[:length])
    return f"“{shown}{'…' if len(text) > length else ''}”"


def whole_number(name: str, value: int, least: int, most: int) -> int:
    """An argument as Python's own integer, if it is one within the range."""
    try:
        number = operator.index(value)
    except TypeError:
        raise CodeError(f"{name} must be a whole number, not {excerpt(repr(value))}.") from None
    if not least <= number <= most:
        shown = f"{number:,}" if number.bit_length() < 100 else "a number that large"
        raise CodeError(f"{name} must be from {least} to {most:,}, not {shown}.")
    return number
