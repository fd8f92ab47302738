"""Tell what the Viterbi algorithm does in the step that is shown, in sentences that a lecturer could read out.

The scene (`viterbi_scene.py`) says how far the algorithm has come with one word. Its `now` is the time that has been
reached, and `traced` is the number of steps traced back. Until the end, the narration uses only what the decoder knows.
The trellis (`decoding/word_trellis.py`) is an encoder's, or the minimal one of a block code, with a step for each code
symbol. Its `end` is the "zero" state, "any" state, or for tail-biting the "same" state as the start.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from trellisgui.computing.work import Work
from trellisgui.graphics.sheet import Note
from trellisgui.graphics.text.rich import plain
from trellisgui.views.decoding.document_word import is_decided_by_tie
from trellisgui.views.decoding.viterbi_remarks import tie_rule
from trellisgui.views.decoding.viterbi_scene import ViterbiScene
from trellisgui.views.decoding.wording import hexadecimal_order, outcome_notes

_HARD_METRIC = "Each branch adds its metric: the Hamming distance of its output from what is received."
_SOFT_METRIC = "Each branch adds its metric: the magnitudes of the values that its output contradicts."
_HARD_SYMBOL_METRIC = "Each branch adds its metric: 1 if its symbol differs from the received one, and otherwise 0."
_SOFT_SYMBOL_METRIC = (
    "Each branch adds its metric: the magnitude of the value if its symbol contradicts the sign, or else 0."
)


def narration(scene: ViterbiScene, work: Work, has_outputs_in_sums: bool = False) -> list[Note]:
    """Return notes of which the first narrates the step. At the end they state the outcome, with any doubts last."""
    if scene.is_finished:
        notes = outcome_notes(scene.run, hexadecimal_order(scene.document), is_decided_by_tie(scene.run, work))
        return sorted(notes, key=lambda note: note.is_warning)
    if scene.traced:
        return [Note(plain(_traceback(scene)))]
    return [Note(plain(_forward_step(scene, has_outputs_in_sums) if scene.now else _start(scene)))]


def _start(scene: ViterbiScene) -> str:
    """Say what the decoder knows before its first step."""
    state = scene.rows.name(0, scene.run.history.states[0])
    opening = "The decoder knows only the code and the received word."
    if scene.trellis.is_minimal:
        return f"{opening} Each path through the trellis spells one codeword, and starts with metric 0."
    if scene.trellis.has_free_start:
        return f"{opening} A stretch of a stream may start anywhere, so every state starts with metric 0."
    if scene.trellis.end == "same":
        return f"{opening} For tail-biting it tries every start state; we follow the try from {state}, with metric 0."
    return f"{opening} Every path starts in state {state}, with metric 0."


def _forward_step(scene: ViterbiScene, has_outputs_in_sums: bool) -> str:
    """Say what is received in the newest step, and work through one state's comparison as an example.

    The first step also defines the metric.
    """
    run = scene.run
    step = scene.now - 1
    values = run.received[run.trellis.starts[step] : run.trellis.starts[step + 1]]
    separator = " " if run.is_soft or scene.document.code.q > 10 else ""
    received = separator.join(map(scene.symbol_text, values)) or "nothing"
    place = ", in the tail" if step >= run.trellis.tail_from else ""
    sentences = [f"Step {scene.now} of {scene.steps}{place}: {received} is received."]
    if step == 0:
        sentences.append(metric_rule(scene))
        if has_outputs_in_sums:
            sentences.append(f"That {output_noun(scene)} is shown {output_place(scene)}.")
    return " ".join([*sentences, *_comparison(scene, step)])


def metric_rule(scene: ViterbiScene) -> str:
    """Define the metric of a branch."""
    if scene.trellis.is_minimal:
        return _SOFT_SYMBOL_METRIC if scene.run.is_soft else _HARD_SYMBOL_METRIC
    return _SOFT_METRIC if scene.run.is_soft else _HARD_METRIC


def output_noun(scene: ViterbiScene) -> str:
    """Return the word for what a branch sends."""
    return "symbol" if scene.trellis.is_minimal else "output"


def output_place(scene: ViterbiScene) -> str:
    """Say where a branch's output stands in a written sum."""
    return "after “via”" if scene.trellis.is_minimal else "in parentheses"


def _comparison(scene: ViterbiScene, step: int) -> Iterator[str]:
    """Describe the add-compare-select of a state that has the least metric after this step, and any tie in the step.

    Sums are written without blanks, so that no line breaks within one.
    """
    comparison = scene.run.history.comparison(step)
    metrics = scene.run.history.metrics[step + 1]
    state = int(metrics.argmin())
    name = scene.state_phrase(step + 1, state)
    branches = comparison.ranked(state)
    best = scene.metric(comparison.sums[state, branches[0]])
    sums = [scene.addition(comparison, state, branch) for branch in branches[:2]]
    if len(branches) == 1:
        if np.isfinite(comparison.sums).sum(axis=1).max() > 1:
            yield "Where paths meet, the least sum survives."
        elif step > 0:
            yield f"Each branch adds its metric, and no paths meet {'here' if scene.trellis.is_minimal else 'yet'}."
        verb = "shares the lead" if np.isclose(metrics, metrics[state]).sum() > 1 else "leads"
        yield f"{name[0].upper()}{name[1:]} {verb} with {sums[0]}={best}."
    elif comparison.ties[state]:
        tie = f"In {name}, {sums[0]} ties with {sums[1]}, for the metric {best}."
        yield f"{tie}{_further_ties(comparison.ties)} {tie_rule(scene)}"
        return
    else:
        others = " and the rest" if len(branches) > 2 else ""
        yield f"Each state keeps its least sum: in {name}, {sums[0]}={best} beats {sums[1]}{others}."
    if scene.has_metrics and comparison.ties.any():
        tied = scene.state_phrase(step + 1, int(comparison.ties.argmax()))
        yield f"The sums into {tied} are equal.{_further_ties(comparison.ties)} {tie_rule(scene)}"


def _further_ties(ties: NDArray[np.int64]) -> str:
    """Count the ties of a step beside the one that has been named. The text begins with a blank, or is empty."""
    others = int(np.count_nonzero(ties)) - 1
    if not others:
        return ""
    return " One more state has a tie." if others == 1 else f" {others} more states have ties."


def _traceback(scene: ViterbiScene) -> str:
    """Say which survivor the traceback has just followed, and in its first step also why it starts there."""
    time = scene.steps - scene.traced
    states = scene.run.history.states
    source = scene.state_phrase(time, states[time])
    target = scene.state_phrase(time + 1, states[time + 1])
    decoded = scene.input_text(time, *scene.trellis.target_and_branch(time, scene.run.history.path[time]))
    result = f"comes from {source} at {scene.rows.time_noun} {time}, with {scene.rows.input_noun} {decoded}."
    if scene.trellis.is_minimal and not scene.is_table:  # the picture has no names for the states
        target = f"the highlighted state at depth {time + 1}"
        result = f"is the branch with symbol {decoded}, from depth {time}."
    if scene.traced > 1:
        return f"Tracing back: the survivor into {target} {result}"
    if scene.trellis.is_minimal:
        return f"All paths end in one state, so the traceback starts there. Its survivor {result}"
    reasons = {"zero": "where the tail ends", "same": "where this try began", "any": "which has the least metric"}
    return f"The traceback starts in {target}, {reasons[scene.trellis.end]}. Its survivor {result}"
