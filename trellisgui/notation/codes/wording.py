"""This module takes the words and marks that standards, papers and programs put around a code's generators.

Each function that takes a Source finds one kind of wording in it. The Source is the text being read, and to take a part
is to replace it by blanks, so that no position moves. The function takes the wording or rewrites it in place, and
returns whatever that says about the code. `prose` calls the functions in turn, until only labels and the matrix are
left.

A label is a name such as `g1 =`. An inverted output has each of its bits complemented. A mask is a generator that a
program writes as a number. A doubt is a sentence that the user sees as a warning.
"""

import re
from typing import NamedTuple

from trellisgui.errors import CodeError, excerpt
from trellisgui.notation.codes.source import Source

# This stands for a run of blanks in the patterns below.
_ = r"[ \t]{0,8}"
# What marks a number as octal, as in 171 oct, 171o or 171₈.
_OCTAL_MARK = r"(?:(?i:oct(?:al)?)\b|o\b|₈|_8|_\{8\})"
# A hexadecimal or binary number, as in 0x79, 1111001 or 1111001₂.
_OTHER_BASE = r"0[xX][0-9a-fA-F]{1,20}|(?:0b)?[01]{3,64}(?:b\b|₂|_2|[ ]?(?i:bin(?:ary)?)\b)?"
# One number written twice, as in "1111001 (171 octal)", or with the octal first as in "171₈ = 1111001₂". The first
# pattern must end in a closing bracket or a mark of octal, which is what (?(mark)|(?!)) demands.
_IN_TWO_BASES = (
    re.compile(
        rf"(?<![\w])(?P<other>{_OTHER_BASE}){_}(?:\({_}(?:={_})?|={_})(?:octal{_})?(?P<octal>[0-7]{{1,22}}){_}(?P<mark>{_OCTAL_MARK})?(?:{_}\)|(?(mark)|(?!)))"
    ),
    re.compile(
        rf"(?<![\w])(?P<octal>[0-7]{{1,22}}){_}(?P<mark>{_OCTAL_MARK})?{_}(?:\({_}(?:={_})?(?:binary{_})?|={_})(?P<other>{_OTHER_BASE})(?:{_}\))?"
    ),
)
# LaTeX that says nothing about the code: \label{…}, \begin{equation}, \in [D]^{…}, or a full stop after a matrix.
_LATEX = re.compile(
    r"\\(?:label|tag)\{[^{}]{0,80}\}|\\nonumber|\\notag|\\(?:begin|end)\{(?:equation|displaymath)\*?\}"
    rf"|\\in{_}(?=\s*[\[(][A-Za-z][\])])\s*[\[(][A-Za-z][\])](?:\^\{{[^{{}}]{{0,20}}\}})?|(?<=matrix\}}){_}[.,](?!\S)"
)
# What comes before a matrix in computer algebra: a ring such as R.<D> = GF(2)[], an import, or a prompt.
_PREAMBLE = re.compile(
    r"(?m)^[^\n]{0,40}(?:<[A-Za-z]>|PolynomialRing)[^\n;]{0,80};?|^(?:from [\w.]+ )?import [^\n]{0,200}|^ {0,8}>>>?"
)
# A call up to its list, with the ring and the shape if it has them, as in Matrix(R, 2, 3, [ ….
_MATRIX_CALL = re.compile(
    rf"\b[Mm]atrix\({_}(?:[A-CE-WYa-ce-wy]\w{{0,9}}{_},{_})?(?:(?P<rows>\d\d?){_},{_}(?P<columns>\d\d?){_},{_})?(?=\[)"
)
# The types in a declaration, as in static const int, std::vector<int>, [u8; 2] or dtype=int, and C's suffix in 0133u.
_TYPES = re.compile(
    r"\b(?:static|const(?:expr)?|unsigned|signed|final|let|var|extern|short|long|char|int|auto|u?int\d{1,2}(?:_t)?|[ib]vec"
    r"|parameter|localparam|constant)\b(?= )|(?:std::)?(?:vector|array)<[^<>\n]{1,40}>"
    # A type such as mask_t stands before a name. The signal u_t in an equation does not.
    r"|\b\w{2,60}_t(?= +[A-Za-z_*])"
    r"|\[\d{0,3}\](?= ?= ?\{)"
    r"|:[ ]?(?:[ui]\d{1,2}|\[[ui]\d{1,2}; ?\d{1,2}\])(?= ?=)|(?<=[0-9a-fA-F])[uU][lL]{0,2}\b|, ?dtype ?= ?[\w.]{1,20}"
)
# The word "and" between two generators, in English, German or French.
_AND = re.compile(
    r"(?<=[\w)\]}$,;⁰-⁹¹²³]) {1,8}(?:and|und|et|\\text\{ ?and ?\})(?= {1,8}\$?(?:[A-Za-z]\S{0,12} ?=|[\d(\[]))"
)
# A mark after a generator, as in 133 (inverted).
_INVERTED = re.compile(rf"{_}[(,]?{_}(?i:inverted|complemented|negated)\b{_}\)?")
# A phrase that names an output, as in "with the second output inverted" or "inversion on the output path of G2".
_NAMED_INVERTED = re.compile(
    r"(?i)[,;]? ?(?:with )?(?:the )?(?:output (?:of )?)?(?P<which>[gcv]_?\d|first|second|third|last)(?: (?:output"
    r"|symbol|branch|path))?(?: is)? inverted\b\.?"
    r"|[,;]? ?(?:with )?(?:symbol )?inversion (?:on|of) (?:the )?(?:output )?(?:path )?(?:of )?"
    r"(?P<after>[gcv]_?\d)\b\.?"
)
# A phrase that denies inversion, as in "(not inverted)" or "no output is inverted".
_NOT_INVERTED = re.compile(r"(?i)[,;]? ?\(?(?:not|(?:neither|no) output(?: is)?) inverted\b\)?\.?")
# A complement, as in {0171, ~0133}. In LaTeX, ",~" is only a comma and a blank, so after a comma the ~ counts as a
# complement only if a blank stands between them.
_COMPLEMENT = re.compile(r"(?:(?<=[\[({])|(?<=, )|(?<=[^~]=)|(?<=[^~]= ))[~!](?=(?:0[xo])?\d)")
# One row of a puncturing pattern as the television standard DVB writes it, as in X: 1 0 1.
_DVB_ROW = re.compile(rf"\b[XY]{_}[:=]{_}(?P<value>[01](?: ?[01]){{0,63}})(?![\d+]){_}[,;]?")
# A puncturing pattern, as in P = [1 1; 1 0].
_PATTERN_MATRIX = re.compile(rf"\bP{_}={_}(?P<value>\[[][01;,\s]{{3,400}}\])(?!{_}\[)")
# The definition of one of a code's masks, as in V27POLYA =. All of one code's masks share the `family`, here V27POLY.
_LETTERED_MASK = re.compile(r"(?m)^ {0,40}(?P<family>(?=\w{0,40}[A-Za-z]{3})\w{4,40})[A-Fa-f\d] {0,8}=")
# The blank in "D 2", which was D² in a PDF file.
_LOST_EXPONENT = re.compile(r"(?<=\b[DdXx]) (?=(?:[2-9]|[1-6]\d)\b)")
_LOST_BASE = re.compile(r"(?<=[0-7])8\b")  # the last digit of 1338, which was 133₈
# A word that a sentence about a code may have and that needs no reading, unless it is a label or a factor.
_FILLER_WORD = re.compile(
    r"(?i)\b(?:an?|and|the|with|has|having|given|by|are|is|of|its|whose|consider|binary|convolutional|encoder|code|generators?"
    r"|(?:non-?)?(?:recursive|systematic)|RSC|feedback (?:first|second|last)"
    r"|polynomials?|sequences?|vectors?|connection|matrix(?! ?[(:]))\b(?! ?[=:^*+])(?=[ .,\n]|$)"
)
_DEFINE = re.compile(r"(?m)^ {0,8}#define[ \t]{1,8}(\w{1,60})[ \t]")  # up to the value of a constant in C
# A line in which a word is followed by a blank or a comma. Before a comma it must be longer than an entry such as aD.
_LINE_WITH_WORDS = re.compile(r"(?m)^(?=[^\n]{0,400}?(?:[A-Za-z]{2} |[A-Za-z]{4}, ))[^\n]{1,600}$")
# A full stop after the last generator, or the punctuation that is left at the beginning of a line without its words.
_PUNCTUATION = re.compile(r"(?<=[\d)\]] )\.(?!\S)|(?<=[\d)\]DdXx⁰-⁹¹²³])\.(?=\s*\Z)|(?m:^[ .:,]{1,600}?[.:](?= ))")


def _value(text: str) -> int:
    """Return the value of a number that matches _OTHER_BASE."""
    if text[:2].lower() == "0x":
        return int(text, 16)
    return int(re.findall(r"^(?:0b)?([01]+)", text)[0], 2)


def take_second_bases(source: Source) -> bool:
    """Blank the binary or hexadecimal form beside each octal number, and tell whether there was any.

    If the two forms differ, they count as one number only where the octal is marked as such, and a doubt says so.
    """
    is_found = False
    for pattern in _IN_TWO_BASES:
        for match in list(pattern.finditer(source.text)):
            is_equal = _value(match["other"]) == int(match["octal"], 8)
            if not is_equal and not match["mark"]:
                continue
            if not is_equal:
                source.doubts.append(
                    f"{excerpt(match['other'])} and octal {match['octal']} differ; the octal is taken."
                )
            source.blank((match.start(), match.start("octal")))
            source.blank((match.end("octal"), match.end()))
            is_found = True
    return is_found


def take_markup(source: Source) -> tuple[int, int] | None:
    """Take what LaTeX, C and computer algebra put around a matrix, and turn each "and" into a comma.

    `#define NAME` becomes the label `NAME=`, and a text that defines the masks of several codes is refused. Return the
    numbers of rows and columns if a call such as Matrix(R, 2, 3, […]) states them, and otherwise None.
    """
    for pattern in (_LATEX, _PREAMBLE, _TYPES):
        source.take(pattern)
    shape = None
    for match in list(_MATRIX_CALL.finditer(source.text)):
        source.write(match.span(), "(")
        shape = (int(match["rows"]), int(match["columns"])) if match["rows"] else None
    for match in list(_DEFINE.finditer(source.text)):
        source.write(match.span(), f"{match[1]}=")
    _refuse_second_code(source)
    for match in list(_AND.finditer(source.text)):
        source.write(match.span(), "" if source.text[match.start() - 1] in ",;" else ",")
    return shape


def _refuse_second_code(source: Source) -> None:
    """Refuse a header that defines the masks of several codes, such as V27POLYA, V27POLYB, V29POLYA, V29POLYB."""
    families: dict[str, list[re.Match[str]]] = {}
    for match in _LETTERED_MASK.finditer(source.text):
        families.setdefault(match["family"], []).append(match)
    codes = [members for members in families.values() if len(members) > 1]
    if len(codes) > 1:
        raise CodeError("The text defines a second code here. Keep only one.", codes[1][0].span("family"))


def take_pattern(source: Source) -> str | None:
    """Take a puncturing pattern that is given as DVB's rows X and Y or as a matrix P, and return its text, or None."""
    if not re.search(r"[2-7D]", source.text):
        return None  # with no octal number or polynomial beside them, the 0s and 1s may be the code itself
    if len(_DVB_ROW.findall(source.text)) == 2:
        return ";".join(row["value"] for row in source.take(_DVB_ROW))
    if matrices := source.take(_PATTERN_MATRIX):
        return matrices[0]["value"]
    return None


class Inversions(NamedTuple):
    """This holds what a text's wording says about inverted outputs, before it is known which outputs there are."""

    names: list[str]  # such as "g2" or "second"
    marks: list[int]  # the positions in the text of marks such as "(inverted)", each just after its generator


def take_inversions(source: Source) -> Inversions:
    """Take the words that say which outputs are inverted. A complement such as ~0133 is rewritten as a minus sign."""

    def follows_generator(mark: re.Match[str]) -> bool:
        """Tell whether a digit or a closing bracket stands before the mark."""
        last_character = source.text[: mark.start()].rstrip()[-1:]
        return re.fullmatch(r"[\d)\]]", last_character) is not None

    for complement in list(_COMPLEMENT.finditer(source.text)):
        source.write(complement.span(), "-")
    source.take(_NOT_INVERTED)
    names = [(match["which"] or match["after"]).lower().replace("_", "") for match in source.take(_NAMED_INVERTED)]
    marks = [mark.start() for mark in source.take(_INVERTED, follows_generator)]
    return Inversions(names, marks)


def mend_lost_scripts(source: Source) -> None:
    """Repair the exponents and subscripts that copying from a PDF file has flattened.

    Copying turns D² into D 2, which becomes D^2 here if the text has a plus sign. It turns 133₈ into 1338. That 8 is
    blanked, with a doubt, if there are several numbers of two or more digits and all have this form. The caller does
    this only for binary codes, where a 2 is no coefficient.
    """
    if "+" in source.text:
        for blank in list(_LOST_EXPONENT.finditer(source.text)):
            source.write(blank.span(), "^")
    numbers = re.findall(r"(?<![\w^])\d{2,}\b", source.text)
    if len(numbers) > 1 and all(re.fullmatch("[0-7]{2,}8", number) for number in numbers):
        source.take(_LOST_BASE)
        source.doubts.append("The 8 at the end of each number is taken for the subscript that marks octal.")


def take_filler_words(source: Source) -> None:
    """Blank the filler words and the punctuation of a sentence that also holds the generators."""
    for line in list(_LINE_WITH_WORDS.finditer(source.text)):
        for word in _FILLER_WORD.finditer(line[0]):
            # The letter a is also a field element. It is an article only before a word, or a gap that one has left.
            if word[0].lower() != "a" or re.match(r" +[A-Za-z]{2}| {4}", line[0][word.end() :]):
                source.blank((line.start() + word.start(), line.start() + word.end()))
    source.take(_PUNCTUATION)


def output_named(which: str, labels: list[str], outputs: int) -> int:
    """Return the index, from 0, of the output that a name such as "second" or "g2" refers to.

    `labels` are the generators' own labels, such as "g0" and "g1". If each output has one, the label with the same
    digit as the name gives the output. Otherwise the digit counts from 1, and the name is refused if it or a label
    shows that the text counts from 0.
    """
    places = {"first": 0, "second": 1, "third": 2, "last": outputs - 1}
    digits = [re.sub(r"\D", "", label) for label in labels]
    if which in places:
        return places[which]
    if which[-1] in digits and len(labels) == outputs:
        return digits.index(which[-1])
    if which[-1] == "0" or "0" in digits:
        raise CodeError(f"It is not clear which output {excerpt(which)} is. Write a line such as inverted: 2.")
    return int(which[-1]) - 1
