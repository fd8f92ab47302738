"""Draw the worksheet of the BCJR algorithm: a small table with the products and sums of the position that is shown.

It has a row for each term, in the groups that `bcjr_sums.py` forms, with the formula above it and the result below it.
Its size and its columns are the same at every position, so that nothing jumps. The scene (`bcjr_scene.py`) says which
position is shown. Lengths are in points. A shape's `part` is the name by which an author's edits refer to it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate

import numpy as np

from trellisgui.graphics.palette import Ink
from trellisgui.graphics.shapes.drawing import SMALL, TINY, Drawing, Label, Line, Shape, moved, paragraph
from trellisgui.graphics.text.metrics import width_of
from trellisgui.graphics.text.rich import plain, rich
from trellisgui.views.decoding.bcjr_scene import BcjrScene, number_text, probability_text, signed_text
from trellisgui.views.decoding.bcjr_sums import Group, Term, abridged, current_groups, total_of
from trellisgui.views.decoding.bcjr_tips import branch_tag

BETA_INK: Ink = "green"
ROW_HEIGHT = 8.4
HEIGHT_WITHOUT_ROWS = 36.0  # for the formula, the headings and the result

_FORMULA_Y = 5.0
_HEADING_Y = 17.0
_FIRST_ROW_TOP = 22.5
_RESULT_GAP = 3.5  # between the last rule and the result
_COLUMN_GAP = 3.0
_NUMBER_SIZE = 6.5
_WIDEST_NUMBER = "8.8×10⁻⁸⁸"


@dataclass(frozen=True)
class Worksheet:
    """A Worksheet holds the width of each column, by the column's key."""

    widths: dict[str, float]

    @classmethod
    def fitted(cls, scene: BcjrScene, room: float) -> "Worksheet":
        """Measure the columns. The outputs, and then the branches' states, are left out if they do not fit the room."""

        def width(*texts: str) -> float:
            return max(width_of(plain(text), _NUMBER_SIZE) for text in texts) + _COLUMN_GAP

        name = scene.rows.longest_name
        widths = {
            "group": width(name, "input "),
            "branch": width(f"{name}→{name}", "branch "),
            "output": width(max(map(scene.output_text, scene.branches(0)), key=len), _headings(scene)["output"]),
            **dict.fromkeys(("alpha", "gamma", "beta", "product", "sum"), width(_WIDEST_NUMBER)),
            "share": width("0.000 "),
        }
        for key in ("output", "branch"):
            if sum(widths.values()) > room:
                del widths[key]
        return cls(widths)

    @property
    def width(self) -> float:
        return sum(self.widths.values())

    def widened(self, room: float) -> "Worksheet":
        """Return the worksheet with its columns further apart, as far as the room allows, up to twice their gap."""
        extra = max(0, min(_COLUMN_GAP, (room - self.width) / len(self.widths)))
        return Worksheet({key: width + extra for key, width in self.widths.items()})

    def _centre(self, key: str) -> float:
        """Return the x of the middle of a column."""
        rights = dict(zip(self.widths, accumulate(self.widths.values()), strict=True))
        return rights[key] - self.widths[key] / 2

    def _rule(self, y: float, ink: Ink) -> Line:
        return Line(((0, y), (self.width, y)), ink, 0.4, part="worksheet/rules")

    def drawing(self, scene: BcjrScene, rows: int) -> Drawing:
        """Draw the worksheet with room for so many terms."""
        groups = current_groups(scene)
        shapes: list[Shape] = [
            Label(self.width / 2, _FORMULA_Y, rich(_formula(scene)), size=SMALL, part="worksheet/formula")
        ]
        for key, heading in _headings(scene).items():
            if key in self.widths:
                part = f"worksheet/heading/{key}"
                shapes.append(Label(self._centre(key), _HEADING_Y, rich(heading), ink="muted", size=TINY, part=part))
        top = _FIRST_ROW_TOP
        for number, group in enumerate(abridged(groups, rows)):
            shapes.append(self._rule(top, "faint" if number else "muted"))
            shapes += self._group_labels(scene, group, total_of(groups), top)
            top += len(group.terms) * ROW_HEIGHT
        shapes.append(self._rule(top, "muted"))
        result = paragraph(rich(_result(scene, groups)), self.width, "worksheet/result", "text", TINY)
        shapes += moved(result.shapes, (self.width - result.width) / 2, top + _RESULT_GAP)
        return Drawing(self.width, HEIGHT_WITHOUT_ROWS + rows * ROW_HEIGHT, tuple(shapes))

    def _group_labels(self, scene: BcjrScene, group: Group, total: float, top: float) -> Iterator[Label]:
        """Write a group's terms from the height `top` down, and beside their middle its name, sum and share."""
        part = f"worksheet/{group.name or 'rest'}"
        for row, term in enumerate(group.terms):
            yield from self._term_labels(scene, term, top + (row + 0.5) * ROW_HEIGHT, f"{part}/{row}")
        y = top + len(group.terms) * ROW_HEIGHT / 2
        texts = {"group": group.name or "…", "sum": number_text(group.sum)}
        texts["share"] = probability_text(group.sum - total, decimals=3)
        for key, text in texts.items():
            ink = BETA_INK if key == "share" and scene.phase == "backward" else "text"
            yield Label(self._centre(key), y, plain(text), ink=ink, size=_NUMBER_SIZE, part=f"{part}/{key}")

    def _term_labels(self, scene: BcjrScene, term: Term, y: float, part: str) -> Iterator[Label]:
        """Write a term's row. A term that stands for several has its description in place of its factors."""
        texts = {"gamma": term.name}
        tag = None
        if branch := term.branch:
            tag = branch_tag(scene, [branch])
            texts = {
                "branch": f"{scene.source_name(branch)}→{scene.target_name(branch)}",
                "output": scene.output_text(branch),
                "alpha": number_text(branch.alpha),
                "gamma": number_text(branch.gamma),
                "beta": number_text(branch.beta),
            }
        texts["product"] = number_text(term.product)
        for key in _headings(scene):
            if key in texts and key in self.widths:
                ink = BETA_INK if key == "beta" else "text"
                yield Label(self._centre(key), y, plain(texts[key]), "centre", ink, _NUMBER_SIZE, tag, f"{part}/{key}")


def _headings(scene: BcjrScene) -> dict[str, str]:
    """Return the markup of the heading of each column that the scene's phase uses."""
    step = scene.current_step
    alpha = f"$α_{{{step}}}$"
    beta = f"$β_{{{step + 1}}}$"
    output = "symbol" if scene.trellis.is_minimal else "output"
    shared = {"branch": "branch", "output": output, "gamma": f"$γ_{{{step + 1}}}$", "sum": "sum"}
    if scene.phase == "forward":
        return shared | {"group": "into", "alpha": alpha, "product": "$α·γ$", "share": f"$α_{{{step + 1}}}$"}
    if scene.phase == "backward":
        return shared | {"group": "from", "beta": beta, "product": "$γ·β$", "share": f"$β_{{{step}}}$"}
    name = f"${scene.input_name(*scene.current_input)}$"
    return shared | {"group": name, "alpha": alpha, "beta": beta, "product": "$α·γ·β$", "share": "$P$"}


def pass_formula(scene: BcjrScene) -> str:
    """Return the markup of the recursion across the current step."""
    before = scene.current_step
    after = before + 1
    if scene.phase == "forward":
        return f"$α_{{{after}}}(s′)$ ∝ $Σ_s$ $α_{{{before}}}(s)·γ_{{{after}}}(s,s′)$"
    return f"$β_{{{before}}}(s)$ ∝ $Σ_{{s′}}$ $γ_{{{after}}}(s,s′)·β_{{{after}}}(s′)$"


def first_values(scene: BcjrScene) -> str:
    """Return the markup of the values from which the current pass starts."""
    start = scene.rows.name(0, scene.record.start)
    end = scene.trellis.steps
    if scene.phase == "forward" and scene.trellis.has_free_start:
        return f"$α_0(s) = 1/{np.isfinite(scene.record.alphas[0]).sum()}$ for each state $s$"
    if scene.phase == "forward":
        return f"$α_0({start}) = 1$"
    if scene.trellis.end == "any":
        return f"$β_{{{end}}}(s) = 1/{np.isfinite(scene.record.betas[end]).sum()}$ for each state $s$"
    return f"$β_{{{end}}}({start}) = 1$"


def gamma_rule(scene: BcjrScene) -> str:
    """Return the markup of a sentence that says how a branch's γ follows from the received word."""
    wrong = scene.crossover / (scene.q - 1)
    right = 1 - scene.crossover
    if scene.trellis.is_minimal and scene.run.is_soft:
        return (
            "A branch's $γ$ is $1/(1 + exp(-L))$ for the symbol 0 and $1/(1 + exp(L))$ for 1, at a received value $L$."
        )
    if scene.trellis.is_minimal:
        return f"A branch's $γ$ is {right:g} if its symbol agrees with the received one, and otherwise {wrong:.3g}."
    if scene.run.is_soft:
        factors = "$1/(1 + exp(-L))$ for each output 0 and $1/(1 + exp(L))$ for each 1, at a received value $L$"
    else:
        factors = f"{right:g} for each output that agrees with the received one, and {wrong:.3g} for each that differs"
    return f"A branch's $γ$ has a factor {factors}."


def _formula(scene: BcjrScene) -> str:
    """Return the markup of the line above the table, which says what the table computes."""
    if scene.phase in ("forward", "backward"):
        return f"{scene.phase.capitalize()}, step {scene.current_step + 1}: {pass_formula(scene)}"
    step, input_index = scene.current_input
    return f"Step {step + 1}: the terms of the posterior of ${scene.input_name(step, input_index)}$"


def _result(scene: BcjrScene, groups: Sequence[Group]) -> str:
    """Return the markup under the table: how a pass starts, a bit's log-likelihood ratio, or the total of the sums."""
    if not groups:
        return f"The pass starts from {first_values(scene)}. {gamma_rule(scene)}"
    if scene.phase in ("forward", "backward") or scene.q > 2:
        return f"The last column is each sum divided by their total, {number_text(total_of(groups))}."
    zero, one = (number_text(group.sum) for group in groups)
    llr = signed_text(scene.record.llr(*scene.current_input), 2)
    return f"LLR = ln($P(0)/P(1)$) = ln({zero} / {one}) = {llr}"
