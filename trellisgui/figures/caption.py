"""A caption that an author can start from: what is shown, of which code, at which N and termination."""

import re

from trellisgui.codes.writing import write_matrix, write_pattern
from trellisgui.document.document import Document
from trellisgui.document.listed import ListedCode
from trellisgui.figures.kind import Input, Kind
from trellisgui.figures.options import POWER
from trellisgui.figures.results.ranking import asked_in_words
from trellisgui.figures.results.subjects import compared_codes
from trellisgui.figures.summary import TERMINATION_NAMES
from trellisgui.figures.text import Rich, joined, math, plain, rich
from trellisgui.notation.writers import write_octal

_LONGEST_MATRIX = 48  # characters; a longer one is given in octal, where it is binary


def _generator(listed: ListedCode) -> Rich:
    code, matrix = listed.code, write_matrix(listed.code)
    if len(matrix) > _LONGEST_MATRIX and code.field.order == 2:
        text = plain(f"generators ({write_octal(code, 'matlab')}) in octal")
    else:
        entries = re.sub(r"\^(\d+)", r"^{\1}", matrix).split(" ")
        text = math("G(D) = ") + joined(map(math, entries), plain(" "))
    if code.field.order > 2:
        text += plain(f" over {code.field}")
    return text + plain(f", punctured by {write_pattern(code.puncture)}") if code.puncture else text


def _described(listed: ListedCode, reads: Input) -> Rich:
    block = listed.block
    text = plain(f"{listed.name}, the" if listed.name else "the") + plain(
        f" rate-{block.code.k}/{block.code.n} code with "
    )
    text += _generator(listed)
    if Input.TERMINATION in reads:
        text += plain(f", {TERMINATION_NAMES[block.termination.name]}")
    if Input.SECTIONS in reads:
        text += rich(f", $N = {block.sections}$")
    if block.crc and Input.CRC in reads:
        return text + plain(f", with the CRC {block.crc.hexadecimal}")
    return text + plain(", as entered") if block.as_entered and Input.AS_ENTERED in reads else text


def _subject(kind: Kind, document: Document) -> str:
    sides = {option.of(document) for option in kind.options if option.flag == "--side"}
    return f"{kind.title} of the dual" if "dual" in sides else kind.title


def caption_for(document: Document, kind: Kind) -> Rich:
    if Input.SEARCH in kind.inputs and document.search:
        return plain(f"{asked_in_words(document.search.question)}, best first.")
    reads, kinds = kind.reads(document), kind.panels(document) if kind.panels else [kind]
    if kinds == [kind] and POWER in kind.options and POWER.of(document) == "one":
        reads = Input.AS_ENTERED
    what = _subject(kind, document)
    if kind.panels:
        what = ", ".join(f"({letter}) {_subject(each, document)}" for letter, each in zip("abcd", kinds, strict=False))
    codes = [listed for _, listed in compared_codes(document)] if Input.OTHER_CODES in reads else [document.listed]
    return plain(f"{what} of ") + joined((_described(listed, reads) for listed in codes), plain("; ")) + plain(".")
