"""The tour of the paper. Its steps are data; every number in their texts is computed here."""

import re
import tomllib
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any

from trellisgui.analysis import convergence
from trellisgui.bundled import bundled
from trellisgui.codes.minimal import trellis_of
from trellisgui.codes.termination import termination_named
from trellisgui.computing.work import Work
from trellisgui.document.document import Document, Selection, View, new_document
from trellisgui.figures.formula import terms
from trellisgui.figures.results.enumerator import enumerator_of, parameters
from trellisgui.figures.results.subjects import spectrum_of, subjects
from trellisgui.figures.text import Rich, joined, math, plain, rich
from trellisgui.notation.reader import read_code


@dataclass(frozen=True)
class Step:
    title: str
    text: str  # <name> stands for one of the facts below
    code: str
    sections: int
    termination: str = "tail-biting"
    max_weight: int | None = None
    pin: str | None = None
    view: dict[str, Any] = field(default_factory=dict)
    selection: dict[str, Any] = field(default_factory=dict)

    def document(self) -> Document:
        def named(name: str) -> Document:
            return new_document(read_code(name), name)

        pins = named(self.pin).pinned(named(self.pin).name).pins if self.pin else ()
        own = replace(named(self.code), sections=self.sections, termination=termination_named(self.termination))
        return replace(
            own,
            max_weight=self.max_weight,
            pins=pins,
            view=View().updated(**self.view),
            selection=Selection(**self.selection),
        )


@cache
def tour() -> tuple[Step, ...]:
    return tuple(
        Step(**step) for step in tomllib.loads((bundled("resources") / "tour.toml").read_text("utf-8"))["steps"]
    )


def narrated(step: Step, work: Work) -> Rich:
    document = step.document()
    own, duals = subjects(document, side="code")[0], subjects(document, side="dual")
    spectrum = spectrum_of(own, 10, work)

    def listed(numbers: tuple[int, ...]) -> Rich:
        return plain(", ".join(map(str, numbers)))

    facts: dict[str, Callable[[], Rich | int]] = {
        "N": lambda: document.sections,
        "states": lambda: trellis_of(document.code).states,
        "free distance": lambda: spectrum.free_distance,
        "twice the free distance": lambda: 2 * spectrum.free_distance,
        "code": lambda: parameters(enumerator_of(own.block, None, work)),
        "orthogonal code": lambda: parameters(enumerator_of(duals[0].block, None, work)),
        "enumerator": lambda: joined(terms(enumerator_of(own.block, document.max_weight, work).counts, 8), math(" + ")),
        "events": lambda: listed(spectrum.events[:3]),
        "dual's events": lambda: listed(spectrum_of(duals[0], 10, work).events[:4]),
        "pinned dual's events": lambda: listed(spectrum_of(duals[-1], 10, work).events[:4]),
        "keeps distance from": lambda: convergence.keeps_distance_from(
            document.code, False, spectrum.free_distance, work
        ),
        "exact from": lambda: convergence.exact_from(document.code, False, spectrum, work)[spectrum.free_distance],
    }
    values = [facts[part]() if i % 2 else rich(part) for i, part in enumerate(re.split(r"<(.*?)>", step.text))]
    return joined(plain(str(value)) if isinstance(value, int) else value for value in values)
