"""This module removes the titles and captions from the text of a code.

A title is a line of prose or of column headings above or below the matrix. A caption is a few words before a colon at
the beginning of a line, as in "NASA code: 171, 133". Both are blanked in the Source, which is the text being read. If
one of them may bear on the code, for example because it holds a digit, a doubt tells the user that it was skipped.

A doubt is a sentence that is shown as a warning. A label, such as `g1 =`, belongs to the matrix and is left for
`labels`.
"""

import re
from itertools import takewhile

from trellisgui.errors import excerpt
from trellisgui.notation.codes.labels import LABEL
from trellisgui.notation.codes.source import Source
from trellisgui.notation.codes.tokens import WRAPPERS

# A caption: three letters or more, and then anything but mathematics up to a colon.
_CAPTION = re.compile(r"^[ \t]{0,8}[^\W\d_]{3}[^\n:+^=\[]{0,80}:", re.MULTILINE)
# A caption that names a polynomial, and so is a label, as in "feedback:" or "Generator 1:".
_LABEL_AS_CAPTION = re.compile(r"(?i)\s*(?:feedback|feedforward|forward|parity|poly\w*|gen\w*) ?\d? ?:")
# Two or more letters that are no LaTeX command or argument.
_WORD = re.compile(r"(?<![\w\\{])[^\W\d_⁰¹²³⁴-⁹]{2,}")

# Headings of which the last names a generator, as in "K, g1, g2" or "g1(D) g2(D)".
_COLUMN_HEADINGS = re.compile(
    r"""[\s,;"']*(?:[A-Za-z]_?\d{0,2}(?:\([Dx]\))?[\s,;"']+)*[GgVvCcYy]_?\d{1,2}(?:\(D\))?[\s,;"']*"""
)

# A digit, a call, or a word that can change what the numbers mean.
_MAY_BEAR_ON_CODE = re.compile(r"(?i)\d|\w\(|punc|invert|revers|swap|systematic|parity.check|lsb|msb|decimal|hex")

# The marks of a row of the matrix: a sum such as 1+D, a power, an opening bracket, or a number before a comma.
_MATRIX_ROW = re.compile(r"[\dDdXxZz²³)]\s?\+\s?[\dDdXxZz(]|[DdXxZz]\^|^[\[(\\$]|^\d+\s?[,;]")
# An entry among words: D or D2 alone, a number that fills a cell, or two numbers at the beginning.
_MATRIX_ENTRY = re.compile(r"(?<![\w(-])D\d?(?![\w)-])|(?:^|[,;\t&])[ \"]{0,9}\d+[ \"]{0,9}(?:$|[,;\t&])|^\d+ \d")
_PADDING = " \t,;\"'"  # what a spreadsheet puts around a line's text

# These limits keep the work small on a very long text.
_MOST_TITLE_LINES = 300  # at each end of the text
_LONGEST_HEADINGS = 300  # characters
_LONGEST_TITLE = 2000  # characters that are looked at

_MOST_QUOTED = 3  # titles, or captions, that get a doubt each; any further ones share one


def take_titles(source: Source) -> None:
    """Blank the titles above and below the matrix, and list them in `source.skipped`."""
    lines = source.text.split("\n")
    filled = [i for i, line in enumerate(lines) if line.strip(_PADDING)]
    if len(filled) >= 2 * _MOST_TITLE_LINES:
        filled = filled[:_MOST_TITLE_LINES] + filled[-_MOST_TITLE_LINES:]
    above = list(takewhile(lambda i: _is_title(lines[i]), filled))
    below = list(takewhile(lambda i: _is_title(lines[i]), reversed(filled)))
    if len(above) + len(below) >= len(filled):
        return  # there is no matrix, and the text stays for the error message to quote
    starts = [0, *(match.end() for match in re.finditer("\n", source.text))]
    doubtful = []
    for i in sorted(above + below):
        as_typed = source.original[starts[i] : starts[i] + len(lines[i])].strip(_PADDING + "\r\ufeff")
        source.skipped.append(as_typed)
        if _may_matter(lines[i]):
            doubtful.append(as_typed)
        lines[i] = " " * len(lines[i])
    source.text = "\n".join(lines)
    source.doubts += _doubts_about_skipped(doubtful)


def take_captions(source: Source) -> None:
    """Blank the captions, and list them in `source.captions`."""
    if ":" not in source.text:
        return
    doubtful = []
    for caption in source.take(_CAPTION, lambda match: not _LABEL_AS_CAPTION.fullmatch(match[0])):
        source.captions.append(caption[0])
        if _may_matter(caption[0]):
            doubtful.append(caption[0].strip(" :"))
    source.doubts += _doubts_about_skipped(doubtful)


def _may_matter(unread: str) -> bool:
    """Tell whether a skipped title or caption may bear on the code. Column headings do not.

    `unread` is the title or caption without the parts that earlier steps have understood.
    """
    return bool(_MAY_BEAR_ON_CODE.search(unread)) and not _COLUMN_HEADINGS.fullmatch(unread[:_LONGEST_HEADINGS].strip())


def _doubts_about_skipped(lines: list[str]) -> list[str]:
    """Return a doubt for each of the first few lines, and one that counts the rest."""
    quoted = [excerpt(line, 60) for line in lines]
    doubts = [f"{line} is skipped, though it may bear on the code." for line in quoted]
    rest = quoted[_MOST_QUOTED:]
    if len(rest) > 1:
        doubts[_MOST_QUOTED:] = [f"{len(rest)} more lines that may bear on the code are skipped, from {rest[0]} on."]
    return doubts


def _is_column_headings(line: str) -> bool:
    """Tell whether a line names the columns. One with a delay such as D2 outside brackets is a row of the matrix."""
    if len(line) >= _LONGEST_HEADINGS or not _COLUMN_HEADINGS.fullmatch(line):
        return False
    return not re.search(r"\b[DdXxZz]", re.sub(r"\(.\)", "", line))


def _is_title(line: str) -> bool:
    """Tell whether a line is prose, a rule or column headings.

    A rule is a line such as -----, and a line of empty cells counts too. Prose needs a word of three or more letters.
    It must also lack the marks of a row or an entry, so that a mistyped row of the matrix is unlikely to vanish as a
    title.
    """
    line = line.strip()[:_LONGEST_TITLE]
    if _is_column_headings(line):
        return True
    rest = line.strip(_PADDING)
    if not rest or re.fullmatch(r"[-=_*]{3,}", rest):
        return True
    if beginning := _CAPTION.match(rest) or LABEL.match(rest):
        rest = rest[beginning.end() :].strip()
        if not rest:
            return beginning.re is _CAPTION  # a label alone belongs to the matrix on the next line
    # Runs of variables, such as aD, and names such as Matrix or alpha belong to the mathematics and are no prose.
    # WRAPPERS are the names that programs put around a matrix, as in np.array([…]).
    words = [word for word in _WORD.findall(rest) if word.strip("DdXxZzaα") and word not in (*WRAPPERS, "alpha")]
    return any(len(word) > 2 for word in words) and not (_MATRIX_ROW.search(rest) or _MATRIX_ENTRY.search(rest))
