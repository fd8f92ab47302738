"""The public function in this module makes any view of the window into a figure for a program or a notebook."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from trellisgui.api.arguments import as_code, as_crc, as_max_weight, as_truth
from trellisgui.codes.code import Code
from trellisgui.codes.termination import MAX_SECTIONS, termination_named
from trellisgui.document.default_length import doubt_about_length, lacks_length, with_default_length
from trellisgui.document.document import Document, new_document
from trellisgui.document.listed import MAX_CODES, MAX_NAME, ListedCode
from trellisgui.document.opening import open_document
from trellisgui.document.text_or_file import file_named_by, open_text_or_file
from trellisgui.errors import CodeError, excerpt, refusing_without_memory, warn, whole_number
from trellisgui.notation.reading import Options, Reading

if TYPE_CHECKING:
    from trellisgui.views.export.figure_object import Figure


@refusing_without_memory
def figure(
    kind: str,
    code: Code | str | os.PathLike[str] | Sequence[Code | str] | Mapping[str, Code | str],
    N: int | None = None,
    termination: str | None = None,
    max_weight: int | None = None,
    as_entered: bool | None = None,
    crc: str | None = None,
    **options: object,
) -> "Figure":
    """Make any view of the window as a figure or table, to save in a file or to show in a notebook.

    Nothing is counted until the result is shown, saved or asked for its table.

    Parameters
    ----------
    kind : str
        The name of the view.

        - Diagrams: ``"trellis"``, ``"unrolled"``, ``"ring"``, ``"tree"``, ``"states"``, ``"transfer"``,
          ``"encoder"``, ``"hwam"``, ``"generator"``, ``"viterbi"``, ``"bcjr"``, ``"macwilliams-hwam"``,
          ``"minimal-trellis"``, ``"input-output-map"``, and ``"duality"``, which shows why the MacWilliams identity
          holds.
        - Plots: ``"enumerator"``, ``"crc"``, ``"input-output"``, ``"growth"``, ``"spectrum"``, ``"profile"``,
          ``"distance"``, ``"convergence"``, ``"log-series"``, ``"macwilliams"``, ``"perron"``, and ``"bounds"``,
          which shows error rates. ``"capture"`` is the fit of a code along a saved document's received stream.
        - Tables only: ``"transitions"``, ``"comparisons"``, ``"coding"``, ``"words"``, ``"events"``,
          ``"closed-forms"``, ``"comparison"``, ``"search"``.
        - ``"panels"`` sets up to four of the figures together.
    code : Code, str, os.PathLike, list or dict
        What to show. A text that names no file is read as a code, and a name from the library, such as ``"lte"``,
        brings its N, termination and CRC. The path of a document brings all its codes and settings. A list compares
        up to 12 codes or texts, and a dict does so under its keys as their names.
    N : int, optional
        The number of trellis sections, or the power for ``"hwam"``. The default is 16, unless `code` brings one.
        A named or cyclic block code brings N = 1, as does any block code in ``"minimal-trellis"``.
    termination : str, optional
        As in `weight_enumerator`. The default is tail-biting, unless `code` brings one.
    max_weight : int, optional
        Count only up to this weight.
    as_entered : bool, optional
        Show the trellis of the encoder as it was entered, even if it is not minimal.
    crc : str, optional
        An outer CRC with its leading term, such as ``"0x11021"``, or ``"none"`` to remove one. Like N, the
        termination and `as_entered`, it applies to all codes of a list, but only to a document's current code. The
        document's other codes follow a new N if they share their length with that code.
    **options
        The flags of the command ``trellisgui figure``, with ``_`` for ``-``. The commonest are ``width`` (in inches,
        or as ``"8.5cm"`` or ``"page"``), ``font_size`` (in points), ``style`` (``"colour"`` or ``"mono"``), ``side``
        (``"code"``, ``"dual"`` or ``"both"``), ``labels``, and ``inputs`` (texts of input symbols whose paths are
        drawn). An unknown option is refused with a list of those that the view has.

    Returns
    -------
    Figure
        It has the methods ``save`` and ``to_matplotlib``, and the attributes ``caption`` and ``table``.

    Raises
    ------
    CodeError
        If there is no such view, the code cannot be read, or an option does not suit the view.

    Warns
    -----
    ReadingWarning
        If a text may well mean another code, or the CRC may lack its leading term.

    Examples
    --------
    >>> from trellisgui import figure
    >>> weights = figure("enumerator", "(5, 7)", N=4, side="code")
    >>> [row[:2] for row in weights.table.rows]
    [(0, 1), (2, 2), (3, 4), (4, 1), (5, 4), (6, 4)]
    >>> figure("trellis", "lte").save("trellis.pdf")  # doctest: +SKIP
    """
    # The views take a while to load, so a program that only counts does not import them.
    from trellisgui.views.catalogue import KINDS
    from trellisgui.views.common.example_termination import with_example_terminated
    from trellisgui.views.common.options import POWER
    from trellisgui.views.export.example import with_example
    from trellisgui.views.export.figure_object import Figure
    from trellisgui.views.export.keywords import with_keywords

    if not isinstance(kind, str) or kind not in KINDS:
        raise CodeError(f"{excerpt(str(kind))} is no view. Choose from {', '.join(KINDS)}.")
    view = KINDS[kind]
    changes = _block_changes(N, termination, as_entered, crc)
    if isinstance(code, str | os.PathLike):
        document = _opened(code)
        if termination is not None:  # it goes before a saved choice for the decoded word
            document = with_example_terminated(document, None)
        document = document.with_block(**changes).with_selection(document.selection)
    else:
        document = Document(tuple(replace(row, block=replace(row.block, **changes)) for row in _rows(code)))
    if N is not None and POWER in view.options:  # the option that shows the HWAM as it is, or to the power N
        document = POWER.set(document, "N" if N > 1 else "one")
    if max_weight is not None:
        document = document.with_max_weight(as_max_weight(max_weight))
    document = with_keywords(document, view, options)
    if N is None and view.takes_default_length(document) and any(map(lacks_length, document.codes)):
        rows = [with_default_length(row) if lacks_length(row) else row for row in document.codes]
        document = replace(document, codes=tuple(rows))
        warn([doubt_about_length("N=1")])
    # A view of decoding that was given no word shows an example, which is zero-tail unless a termination was chosen.
    is_file = isinstance(code, os.PathLike) or (isinstance(code, str) and file_named_by(code) is not None)
    return Figure(with_example(document, view, is_termination_chosen=termination is not None or is_file), view)


def _block_changes(
    sections: int | None, termination: str | None, as_entered: bool | None, crc: str | None
) -> dict[str, Any]:
    """Check the arguments that were given, and return them as fields of a BlockCode."""
    changes: dict[str, Any] = {}
    if sections is not None:
        changes["sections"] = whole_number("N", sections, 1, MAX_SECTIONS)
    if termination is not None:
        changes["termination"] = termination_named(termination)
    if as_entered is not None:
        changes["as_entered"] = as_truth("as_entered", as_entered)
    if crc is not None:
        changes["crc"] = as_crc(crc)
    return changes


def _opened(source: str | os.PathLike[str]) -> Document:
    """Return the Document, a list of codes with their settings, that a text or file describes. Warn of any doubt."""
    if isinstance(source, str):
        opened = open_text_or_file(source, Options())
    else:
        opened = open_document(Path(os.fsdecode(source)), Options())
    warn(opened.warnings)
    return opened.document


def _rows(codes: object) -> list[ListedCode]:
    """Return a row of a document's list of codes for one code, or for each in a list or dict.

    Each row gets its own style, which is the number of its colour, marker and line.
    """
    if isinstance(codes, Mapping):
        named = [(str(name)[:MAX_NAME], code) for name, code in codes.items()]
    elif isinstance(codes, list | tuple):
        named = [("", code) for code in codes]
    else:
        named = [("", codes)]
    rows = []
    for style, (name, code) in enumerate(named[: MAX_CODES + 1]):
        if isinstance(code, str):
            row = _opened(code).listed
        else:
            row = new_document(Reading(as_code(code), "polynomials"), str(code)).listed
        rows.append(replace(row, name=name or row.name, style=style, is_shown=True))
    if not 1 <= len(rows) <= MAX_CODES or not all(row.code.k for row in rows):
        raise CodeError(f"A figure shows from 1 to {MAX_CODES} codes, and not the zero code.")
    return rows
