"""Rich text as LaTeX. Whatever a user wrote is escaped, so it stays text."""

import unicodedata
from itertools import groupby

from trellisgui.figures.text import Rich, Run
from trellisgui.notation.decoding import SUBSCRIPTS, SUPERSCRIPTS

_GREEK = (
    "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda "
    "mu nu xi _ pi rho varsigma sigma tau upsilon phi chi psi omega"
)
_SYMBOLS = {
    **{chr(ord("α") + i): f"\\{name} " for i, name in enumerate(_GREEK.split()) if name != "_"},
    **{
        "Λ": r"\Lambda ",
        "Σ": r"\Sigma ",
        "Δ": r"\Delta ",
        "Ω": r"\Omega ",
        "⊥": r"\perp ",
        "×": r"\times ",
        "·": r"\cdot ",
    },
    **{
        "⋯": r"\cdots ",
        "⋱": r"\ddots ",
        "⋮": r"\vdots ",
        "…": r"\ldots ",
        "≤": r"\leq ",
        "≥": r"\geq ",
        "→": r"\to ",
        "−": "-",
        "′": "'",
        "⟨": r"\langle ",
        "⟩": r"\rangle ",
    },
}
_TEXT = {
    **{c: "\\" + c for c in "#$%&_"},
    **{"\\": r"\textbackslash{}", "{": r"\{", "}": r"\}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"},
    **{"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "[": "{[}", "]": "{]}", "*": "{*}"},
    **{"–": "--", "—": "---", "“": "``", "”": "''", '"': "''", "‘": "`", "’": "'", "…": r"\ldots{}", "ß": r"\ss{}"},
    **{"ø": r"\o{}", "Ø": r"\O{}", "æ": r"\ae{}", "Æ": r"\AE{}", "ł": r"\l{}", "Ł": r"\L{}"},
    **{c: f"$^{{{d}}}$" for c, d in zip(SUPERSCRIPTS, "0123456789-", strict=True)},
    **{c: f"$_{{{d}}}$" for d, c in enumerate(SUBSCRIPTS)},
}
_MATH_ESCAPES = {c: "\\" + c for c in "#$%&_{}"}
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327", "`'^~=u.\"rHvc", strict=True)
)


def _character(character: str) -> str:
    if character in _TEXT:
        return _TEXT[character]
    if character in _SYMBOLS:
        return f"${_SYMBOLS[character].strip()}$"
    if character.isascii():
        return character if character.isprintable() else " "
    base, *marks = list(unicodedata.normalize("NFD", character))
    if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{base}}}"
    return f"{{[}}U+{ord(character):04X}{{]}}"  # pdflatex has no glyph for it


def escaped(text: str) -> str:
    return "".join(map(_character, text))


def math_latex(runs: Rich) -> str:
    """Without the dollar signs."""

    def written(run: Run) -> str:
        if len(run.text) > 1 and run.text.isalpha():
            return rf"\mathrm{{{run.text}}}" if run.level else rf"\mathop{{\mathrm{{{run.text}}}}}\nolimits "
        return "".join(_SYMBOLS.get(c, _MATH_ESCAPES.get(c, c)) for c in run.text)

    groups = [(level, "".join(map(written, group))) for level, group in groupby(runs, lambda run: run.level)]
    text = "".join(
        {0: "{}", 1: "^{{{}}}", -1: "_{{{}}}"}[level].format(part.strip() if level else part) for level, part in groups
    )
    # An empty group gives a leading sign or script, and a trailing equals sign, something to lean on.
    return "{}" * (text.lstrip()[:1] in ("+", "^", "=")) + text.strip() + "{}" * text.rstrip().endswith("=")


def as_latex(text: Rich) -> str:
    groups = groupby(text, lambda run: run.math)
    return "".join(
        f"${math_latex(tuple(runs))}$" if is_math else escaped("".join(run.text for run in runs))
        for is_math, runs in groups
    )
