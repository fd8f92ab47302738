"""This module holds the text of a code while it is being read, and takes its comments and settings.

Reading proceeds by elimination. Each step finds the parts that it understands, and "takes" them: it notes what they
say, and puts blanks in their place. What is left at the end must be the matrix. Taking moves no character, so an error
can point at its place in the user's own text. Only `shorten` and `restate` move characters. They set `has_lost_places`,
and errors then name no place. A span is a place in the text: the index of its first character and the one after its
last.

A setting is a phrase that says how the matrix is meant, such as "over GF(3)", "octal (lsb):" or "inverted: 2".
"""

import re
from collections.abc import Callable

from trellisgui.errors import CodeError, Span
from trellisgui.notation.characters import plain_characters
from trellisgui.notation.codes.puncturing_places import VERBS

# This stands for a run of blanks in the patterns below. It is bounded, so that long runs cost no backtracking.
_ = r"[ \t]{0,8}"
# A list of punctured places, as in "delete 3, 4 of 6 from 0". It goes on in the next line after a comma or a bracket.
_PLACES = (
    rf"(?:(?:{VERBS})\b|[\[{{]?\d[\d ,.-]*+[\]}}]? ?of \d)"
    r"""(?:[^\n'"]|(?<=[,\[{])\n|\n(?=[ \t]*+[\]}]))*+"""
)
_BRACKETED_PATTERN = r"\[[][01;,\s]+\]|\{[{}01,\s]+\}"
# The pattern of each setting. Its group `value` holds what the setting says.
_SETTINGS = {
    # As in "over GF(4)", "field: 3" or \mathbb{F}_{2^3}.
    "field": rf"(?:\bover{_}|\bfield{_}[:=]?{_})?(?:\bGF{_}\({_}|\\mathbb{_}\{{F\}}_\{{?|\bfield{_}[:=]{_})"
    rf"(?P<value>\d{{1,9}}(?:\^\d{{1,2}}|[²³⁴⁵⁶⁷⁸])?){_}[)}}]?:?",
    # As in "modulus: a^3+a+1".
    "modulus": rf"\bmodulus{_}[:=]{_}(?P<value>[^\n;,]+)",
    # As in "puncture: 110;101", "puncture: 1110 for 99 steps" or "punctured with the pattern [1 1; 1 0]".
    "puncture": rf"\bpunc[a-z_]{{0,20}}(?: (?:by|with|using)(?: the)?)?(?: (?:pattern|matrix|vector))?['\"]?{_}"
    rf"(?:[:=]|,?(?={_}\[)|(?=[01]{{2,64}} ?; ?[01])){_}"
    rf"""['"]?(?P<value>{_PLACES}|(?:{_BRACKETED_PATTERN}|[01][01;,/ ]*)(?: ?for \d{{1,9}} steps?\b)?)['"]?""",
    # As in "inverted outputs: 1, 2".
    "inverted": rf"\binverted(?: outputs?)?{_}:{_}(?P<value>\d\d?(?:{_},{_}\d\d?){{0,63}})",
    "octal": (
        # As in "octal:", "octal (lsb):" or "(in octal)".
        rf"\boctal{_}(?:\({_}(?P<value>matlab|lsb|left){_}\){_})?:|\((?:in )?octal\)"
        # As in "171 in octal", "(oct)", "171o" or "octal 171".
        rf"|(?<=[\d)\]]){_}(?:in )?(?:octal(?: form| notation)?|oct)\b|\(oct\)|(?<=\d\d)o\b|\boctal(?= ?[(\[\d])"
        # A subscript, as in 171_8, 171₈ or (5, 7)_{\text{oct}}.
        r"|(?<=[\d)\]])(?:_8|_\{8\}|₈|_\{?(?:\\[a-z]{2,6} ?\{?)?(?:oct(?:al)?|8)\}{1,2}|_oct|_o\b)(?!\d)"
        # A subscript that was copied from a PDF file, as in (5, 7)8.
        r"|(?<=\d[)\]]) ?8\b(?![ ,]*[\d(])"
    ),
    # What strings of digits are: "taps:", "impulse response:" or "matrix:".
    "digits": rf"\b(?P<value>taps|impulse|(?<![\w] )matrix)(?: response)?{_}:",
}
# A setting is sought only in a text that contains one of its strings here, since its pattern is slow on a long text.
_HINTS = {
    "field": ("gf", "mathbb", "field"),
    "modulus": ("modulus",),
    "puncture": ("punc",),
    "inverted": ("inverted",),
    "octal": ("o", "_", "₈", ")8", ") 8", "]8", "] 8"),
    "digits": ("taps", "impulse", "matrix"),
}
# Comments, and other marks that mean nothing to a code.
_COMMENT = re.compile(
    # Blocks: MATLAB's %{ … %}, C's /* … */, and Python's strings in three quotes.
    r"(?m:^ {0,80}%\{ {0,80}$(?s:.*?)(?:^ {0,80}%\}|\Z))|/\*(?s:.*?)(?:\*/|\Z)|\"\"\"(?s:.*?)(?:\"\"\"|\Z)"
    # Just the mark of "#! inverted: 2". LaTeX or a program must skip such a setting, but this reader must not.
    r"|(?:[%#]|//)!(?= (?:over|modulus|puncture|inverted)\b)"
    # Comments to the end of the line, Excel's "sep=;", and Markdown's backticks.
    r"|(?:%|#(?!define[ \t])|//).*|\bsep=.|```\w*|`"
    # The decimals of 1.0, and a full stop after a bracket.
    r"|(?<=\d)\.0+(?!\w)|(?<=[\])])\.(?!\S)"
)
# What a spreadsheet shows in a cell that it cannot compute, in English or German, such as #DIV/0!.
_CELL_ERROR = re.compile(r"#(?:N/A|(?:DIV/0|REF|VALUE|NUM|NULL|WERT|BEZUG)!|NAME\?|NV\b)")
_PLAIN_PROSE = re.compile(r" ?[A-Za-z]{3}[A-Za-z ,.'-]*")  # a line of words without digits or signs

LONG_TEXT = 20_000  # a text with at least this many characters is read in quicker ways
_MOST_PROSE_LINES = 50  # a long text keeps only this many lines of prose
_MOST_TABS = 65  # a long text keeps only this many tabs in a row, which is one more than a matrix can have columns
_MOST_COMMENTS = 200  # only this many comments are kept, to be searched for words such as "punctured"


class Source:
    """A Source is the text of a code, in which comments are blanked at once, and other parts once understood."""

    def __init__(self, text: str) -> None:
        self.original = text  # with the same positions as `text`, for quoting; `shorten` and `restate` replace it
        self.text = plain_characters(text)  # what has not been taken yet
        self._untouched = self.text  # it keeps the user's line ends, which `write` may add to `text` or remove from it
        # Each setting's value. It is None until the setting is found, and "" if it is only a mark, such as "octal:".
        self.settings: dict[str, str | None] = dict.fromkeys(_SETTINGS)
        self.skipped: list[str] = []  # the lines that were taken for titles
        self.captions: list[str] = []  # words before a colon that were skipped, as in "NASA code:"
        self.doubts: list[str] = []  # sentences that the user will see as warnings
        self.has_lost_places = False  # whether the text was rewritten, so that its positions are not the user's
        self.has_minus = False  # whether a minus sign stood before a generator that is a number
        if error := _CELL_ERROR.search(self.text):  # it would pass for a comment, and take its row with it
            raise CodeError(
                f"{self.place(error.span())}: The cell holds the error {error[0]}. Give it a value.", error.span()
            )
        self.comments = ""
        if any(mark in self.text for mark in '%#/`.="'):  # every match of _COMMENT has one of these
            self.comments = " ".join(match[0] for match in self.take(_COMMENT)[:_MOST_COMMENTS])
        self.program = self.text  # the text without comments; taking leaves it alone, but `shorten` replaces it

    def shorten(self) -> None:
        """Remove a long text's spare blanks, empty lines and later lines of prose, if that more than halves it."""
        if len(self.text) < LONG_TEXT:
            return
        text = re.sub(rf"\t{{{_MOST_TABS},}}", "\t" * _MOST_TABS, re.sub(" {2,}", " ", self.text))
        lines = [line for line in text.split("\n") if line.strip(" \t,;")]
        prose = [i for i, line in enumerate(lines) if _PLAIN_PROSE.fullmatch(line)]
        dropped = set(prose[_MOST_PROSE_LINES:])
        text = "\n".join(line for i, line in enumerate(lines) if i not in dropped)
        if len(text) < len(self.text) / 2:
            self.text = self.original = self.program = text
            self.has_lost_places = True

    def restate(self, text: str) -> None:
        """Replace the text by another of the same meaning, whose positions no longer match what the user wrote."""
        self.text = self.original = text
        self.has_lost_places = True

    def take(
        self, pattern: re.Pattern[str], is_meant: Callable[[re.Match[str]], bool] | None = None
    ) -> list[re.Match[str]]:
        """Blank the matches of a pattern and return them. `is_meant`, if given, says which matches to take."""
        taken = []

        def blanked(match: re.Match[str]) -> str:
            if is_meant and not is_meant(match):
                return match[0]
            taken.append(match)
            return "\n".join(" " * len(line) for line in match[0].split("\n"))

        self.text = pattern.sub(blanked, self.text)
        return taken

    def write(self, span: Span, text: str) -> None:
        """Put a text, padded with blanks, in place of what stands at `span`. It must not be longer than the span."""
        self.text = self.text[: span[0]] + text.ljust(span[1] - span[0]) + self.text[span[1] :]

    def blank(self, span: Span) -> None:
        """Put blanks in place of what stands at `span`."""
        self.write(span, "")

    def take_settings(self, *names: str) -> None:
        """Take the settings with these names, and store their values.

        A setting that has two different values is refused. Only the lists of inverted outputs add up.
        """
        lowered = self.text.lower()
        for name in names:
            if not any(word in lowered for word in _HINTS[name]):
                continue
            matches = self.take(re.compile(_SETTINGS[name], re.IGNORECASE))
            values = [(match["value"] or "").strip().lower() for match in matches]
            if name == "inverted" and values:
                values = [",".join(values)]
            if len(set(values) - {""}) > 1:
                raise CodeError(f"The text sets “{name}” in two different ways. Keep one of them.")
            self.settings[name] = max(values, default=None)  # a value wins over a bare mark

    def place(self, span: Span) -> str:
        """Return the beginning of a span in words, such as "Line 2, column 5"."""
        line = self._untouched.count("\n", 0, span[0])
        column = span[0] - self._untouched.rfind("\n", 0, span[0])
        if "\n" in self._untouched.rstrip():
            return f"Line {line + 1}, column {column}"
        return f"Column {column}"
