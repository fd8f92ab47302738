"""Describes one or more codes in the words of a caption, and says only once what they have in common.

For example: "the rate-1/2 convolutional codes with octal generators (5, 7) and (13, 17), each tail-biting, N = 16".

Each code is a ListedCode, a row of the user's list of codes. It holds a name and a block code, which is an encoder with
its number N of sections, its termination and any outer CRC. `inputs` is a set of flags that says which of those the
figure depends on, and the others are not mentioned. The library is the program's collection of named codes. The results
are Rich text, which is prose with formulas in it.
"""

import re
from collections.abc import Sequence
from itertools import groupby, pairwise

from trellisgui.codes.block import BlockCode
from trellisgui.codes.code import Code
from trellisgui.codes.minimal import reduction
from trellisgui.codes.writing import name_pattern
from trellisgui.document.listed import ListedCode
from trellisgui.graphics.text.rich import Rich, joined, joined_with_and, math_text, plain
from trellisgui.notation.library import library_code
from trellisgui.views.common.generator_text import matrix_text, octal_text, prefers_octal
from trellisgui.views.common.inputs import Input

_TERMINATIONS = {
    "subcode": "zero-tail terminated",
    "tail-biting": "tail-biting",
    "truncated": "truncated",
    "reverse-truncated": "reverse-truncated",
    "projection": "projected",
}
# The titles of the library's other groups, such as "Example 1", would mean nothing in an author's own paper.
_KNOWN_GROUPS = ("Standards", "With an outer CRC", "A block code as a tail-biting code")
_PUNCTURED = "punctured to rate"
_MOST_TERMS = 12  # of a cyclic code's generator polynomial
_MOST_ENTRIES = 32  # a larger generator matrix is not written out if the code has a name


def described(codes: Sequence[ListedCode], inputs: Input) -> Rich:
    """Describe the codes in the order of the list. Convolutional codes that stand together share one description."""
    phrases: list[Rich] = []
    for is_block, run in groupby(codes, key=lambda listed: listed.block.is_one_word):
        if is_block:
            phrases += map(_block_code, run)
        else:
            phrases.append(_convolutional_codes(list(run), inputs))
    if len(phrases) == 1:
        return phrases[0]
    return _listing(phrases, has_commas=not all(listed.block.is_one_word for listed in codes))


def _block_code(listed: ListedCode) -> Rich:
    """Return words such as "the (7, 4) block code", or "the (7, 4) Hamming code" for one from the library."""
    code = listed.code
    size = f"({code.n}, {code.k})"
    if entry := library_code(listed.name):
        family = re.sub(r" (?:RM)?\(.*", "", entry.title).replace("Extended", "extended").replace("Ternary", "ternary")
        return plain(f"the {size} hexacode" if entry.name == "hexacode" else f"the {size} {family} code")
    name = f" ({listed.name})" if listed.name else ""
    if polynomial := _cyclic_generator(code):
        return plain(f"the {size} cyclic code{_over(code)}{name} with ") + math_text(f"g(x) = {polynomial}")
    return plain(f"the {size} block code{_over(code)}{name}")


def _cyclic_generator(code: Code) -> str:
    """Return g(x) in markup if the rows are its shifts and it divides xⁿ − 1, and otherwise an empty text.

    The text is also empty for a repetition or parity-check code, and if g(x) has too many terms for a caption.
    """
    if code.puncture or code.inverted or not 1 < code.k < code.n - 1:
        return ""
    rows = [[taps[0] if taps else 0 for taps in row] for row in code.generator]
    g = rows[0][: code.n - code.k + 1]
    if not g[-1] or any(row != [0] * i + g + [0] * (code.k - 1 - i) for i, row in enumerate(rows)):
        return ""
    if not ((code.field.polynomial([0, 1]) ** code.n - 1) % code.field.polynomial(g)).is_zero():
        return ""
    powers = ["", "x", *(f"x^{{{power}}}" for power in range(2, len(g)))]
    terms = [
        power if factor == 1 and power else f"{factor}{power}"
        for factor, power in zip(g, powers, strict=True)
        if factor
    ]
    return "+".join(terms) if len(terms) <= _MOST_TERMS else ""


def _convolutional_codes(codes: Sequence[ListedCode], inputs: Input) -> Rich:
    """Describe convolutional codes. What all share is said once, and what differs is listed code by code."""
    blocks = [listed.block for listed in codes]
    details = [_details(block, inputs, blocks) for block in blocks]
    if any(listed.code.puncture for listed in codes):
        for listed, phrases in zip(codes, details, strict=True):
            if not listed.code.puncture:
                phrases.insert(0, plain("unpunctured"))
    common = [phrase for phrase in details[0] if all(phrase in phrases for phrases in details)]
    distinct = [[phrase for phrase in phrases if phrase not in common] for phrases in details]
    if len({(listed.code.generator, listed.code.feedback, listed.code.field) for listed in codes}) == 1:
        return _one_encoder(codes, common, distinct)
    return _several_encoders(codes, common, distinct)


def _one_encoder(codes: Sequence[ListedCode], common: Sequence[Rich], distinct: Sequence[Sequence[Rich]]) -> Rich:
    """Describe one code, or several that share their generator matrix.

    `common` holds the phrases that are true of all the codes, and `distinct[i]` the other phrases of code i.
    """
    code = codes[0].code
    names = {_name(listed) for listed in codes}
    name = names.pop() if len(names) == 1 else ""
    kind_of_code = f"{name} convolutional code" if name else "convolutional code"
    text = plain(f"the rate-{_rate(code)} {kind_of_code}{_over(code)}")
    if not name or len(code.generator) * code.outputs <= _MOST_ENTRIES:
        text += _generators(code)
    text = joined([text, *common], plain(", "))
    if not any(distinct):
        return text
    variants = [joined(phrases, plain(", ")) or plain("as it is") for phrases in distinct]
    return text + plain(": ") + joined(_with_patterns_shortened(variants), plain("; "))


def _with_patterns_shortened(variants: Sequence[Rich]) -> list[Rich]:
    """Let a punctured variant that follows another say only "to 3/4 by 110;101"."""
    shortened = list(variants[:1])
    for before, variant in pairwise(variants):
        first = variant[0]
        if before[0].text.startswith(_PUNCTURED) and first.text.startswith(_PUNCTURED):
            first = first._replace(text=first.text.replace(_PUNCTURED, "to").replace(" the pattern", ""))
        shortened.append((first, *variant[1:]))
    return shortened


def _several_encoders(codes: Sequence[ListedCode], common: Sequence[Rich], distinct: Sequence[Sequence[Rich]]) -> Rich:
    """Describe codes with different generators, all in one notation. The arguments are as for `_one_encoder`."""
    encoders = [listed.code for listed in codes]
    is_octal = prefers_octal(encoders)
    has_one_field = len({code.field for code in encoders}) == 1
    rates = {_rate(code) for code in encoders}
    text = plain(f"the rate-{rates.pop()} " if len(rates) == 1 else "the ") + plain("convolutional codes")
    if has_one_field:
        text += plain(_over(encoders[0]))
    text += plain(" with octal generators " if is_octal else " with generator matrices ")
    entries = []
    for listed, phrases in zip(codes, distinct, strict=True):
        entry = plain(octal_text(listed.code)) if is_octal else matrix_text(listed.code)
        if not has_one_field:
            entry += plain(f" over {listed.code.field}")
        if name := _name(listed):
            entry += plain(f" of {name}" if library_code(listed.name) else f" ({name})")
        entries.append(joined([entry, *phrases], plain(", ")))
    text += _listing(entries, has_commas=any(distinct))
    if common:
        text += plain("; each " if any(distinct) else ", each ") + joined(common, plain(", "))
    return text


def _details(block: BlockCode, inputs: Input, all_blocks: Sequence[BlockCode]) -> list[Rich]:
    """Return the phrases that follow a code's generators, such as its termination and N.

    `all_blocks` are all the codes that are described. The lack of a CRC is worth a mention only if one of them has
    a CRC, and sections are called puncturing periods only if all of them are punctured.
    """
    code = block.code
    details = []
    if code.inverted:
        details.append(plain(f"with output {' and '.join(str(output + 1) for output in code.inverted)} inverted"))
    if code.puncture:
        article = "" if code.has_long_period else "the pattern "
        details.append(plain(f"{_PUNCTURED} {code.k}/{code.n} by {article}{name_pattern(code.puncture)}"))
    if Input.TERMINATION in inputs:
        details.append(plain(_termination(block, is_alone=len(all_blocks) == 1)))
    if Input.SECTIONS in inputs:
        unit = " puncturing period" if all(each.code.puncture for each in all_blocks) else " section"
        details.append(math_text(f"N = {block.sections}") + plain(unit if block.sections == 1 else f"{unit}s"))
    states_crc = any(each.crc_name for each in all_blocks) and Input.CRC in inputs
    if states_crc:
        details.append(plain(f"with the outer {block.crc.title}" if block.crc else "without a CRC"))
    # Words are usually counted on a minimal trellis, so the use of the entered encoder's own is worth a mention. A CRC
    # always uses that one, so nothing is added where the CRC has been stated.
    is_entered = block.as_entered and Input.AS_ENTERED in inputs and not (states_crc and block.crc_name)
    if is_entered and not reduction(code).is_minimal:
        fault = "catastrophic" if reduction(code).is_catastrophic else "non-minimal"
        details.append(plain(f"realised by this {fault} encoder"))
    return details


def _termination(block: BlockCode, is_alone: bool) -> str:
    """Name the termination. A recursive encoder's tail is not all zeros, but compared codes keep the legend's word."""
    if is_alone and block.code.is_recursive and block.termination.name == "subcode":
        return "terminated in the zero state"
    return _TERMINATIONS[block.termination.name]


def _rate(code: Code) -> str:
    """Write the rate before any puncturing."""
    return f"{len(code.generator)}/{code.outputs}"


def _over(code: Code) -> str:
    """Return words such as " over GF(3)", or nothing for a binary code."""
    return f" over {code.field}" if code.q > 2 else ""


def _generators(code: Code) -> Rich:
    """Return the words that give one code's generators, in octal if its matrix is binary and long."""
    if prefers_octal([code]):
        return plain(f" with octal generators {octal_text(code)}")
    return plain(" with ") + math_text("G(D) = ") + matrix_text(code)


def _name(listed: ListedCode) -> str:
    """Return the author's name for the code, or its library title if readers would know that, or else "".

    A library title loses the rate or the parameters at its end, as in "802.11 rate 3/4". The caption states those.
    """
    entry = library_code(listed.name)
    if entry is None:
        return listed.name
    if entry.group not in _KNOWN_GROUPS or entry.title.startswith("ELF"):  # an ELF is the outer code, not this one
        return ""
    return re.sub(r",? (?:tail-biting|rate \d+/\d+|\([\d, ]+\))$", "", entry.title)


def _listing(entries: Sequence[Rich], has_commas: bool) -> Rich:
    """Join two or more entries as "a, b and c", or with semicolons if the entries have commas of their own."""
    if has_commas:
        return joined(entries, plain("; "))
    return joined_with_and(entries)
