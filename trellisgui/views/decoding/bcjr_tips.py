"""Make the tags of the BCJR algorithm's picture, which give exact values when the user points at a shape.

A tag of the kind "step" also holds a position in the algorithm, to which a click on the shape goes. The scene
(`bcjr_scene.py`) numbers the positions and says which one is shown. A tip tells only what is known at that position.
"""

import math
from collections.abc import Sequence

from trellisgui.graphics.shapes.drawing import Tag
from trellisgui.notation.words.symbols import write_symbols
from trellisgui.views.decoding.bcjr_scene import BcjrScene, Branch, number_text, signed_text


def _exact(logarithm: float) -> str:
    return number_text(logarithm, digits=6)


def state_tag(scene: BcjrScene, time: int, state: int) -> Tag:
    """Give a node's α and β. A click goes to where its α is computed, or from there to where its β is."""
    values = []
    if scene.position >= time:
        values.append(f"α = {_exact(scene.record.alphas[time, state])}")
    if scene.position >= scene.beta_position(time):
        values.append(f"β = {_exact(scene.record.betas[time, state])}")
    node = f"State {scene.rows.name(time, state)} at {scene.rows.time_noun} {time}"
    tip = f"{node}: {', '.join(values) or 'not reached yet'}"
    return Tag("step", tip, source=scene.beta_position(time) if scene.position == time else time)


def branch_tag(scene: BcjrScene, parallel: Sequence[Branch]) -> Tag:
    """Give the factors of the branches that join the same two nodes. A click goes to the posterior of their step."""
    first = parallel[0]
    step = first.step
    descriptions = "; ".join(_branch_values(scene, branch) for branch in parallel)
    tip = f"Step {step + 1}, {scene.source_name(first)} → {scene.target_name(first)}, {descriptions}"
    is_tail = step >= scene.trellis.tail_from
    return Tag("step", tip, source=step + 1 if is_tail else scene.posterior_position(step, 0))


def _branch_values(scene: BcjrScene, branch: Branch) -> str:
    """Write a branch's input, output and γ, and its whole term once the β after it is known."""
    text = f"{scene.rows.input_noun} {write_symbols(branch.inputs, scene.q)}"
    text += ": " if scene.trellis.is_minimal else f", output {scene.output_text(branch)}: "
    if scene.position < scene.beta_position(branch.step + 1):
        return f"{text}γ = {_exact(branch.gamma)}"
    factors = " × ".join(map(_exact, (branch.alpha, branch.gamma, branch.beta)))
    return f"{text}α·γ·β = {factors} = {_exact(branch.term)}"


def posterior_tag(scene: BcjrScene, step: int, input_index: int) -> Tag:
    """Give an input's posterior probabilities, and for a bit their log-likelihood ratio. A click shows its terms."""
    total = scene.record.total(step)
    sums = scene.record.sums[step, input_index].tolist()
    values = [f"P({symbol}) = {_exact(value - total)}" for symbol, value in enumerate(sums) if value > -math.inf]
    if scene.q == 2:
        values.append(f"LLR = {signed_text(scene.record.llr(step, input_index), 4)}")
    which = f"Input {input_index + 1}" if scene.trellis.inputs > 1 else f"The {scene.rows.input_noun}"
    tip = f"{which} of step {step + 1}: {', '.join(values)}. Click to see its terms"
    return Tag("step", tip, source=scene.posterior_position(step, input_index))
