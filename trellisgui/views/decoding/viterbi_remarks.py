"""Write the sentences of a printed caption on the channel, on ties, and on a failure of the Viterbi algorithm.

The scene (`viterbi_scene.py`) says how far the algorithm has come with one word. Its `now` is the time that has been
reached, and `traced` is the number of steps traced back. A remark is a routine note for the caption.
"""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from trellisgui.graphics.shapes.drawing import Node, Shape
from trellisgui.graphics.sheet import Note, remark
from trellisgui.views.decoding.document_word import NOISE_DB
from trellisgui.views.decoding.viterbi_scene import ViterbiScene


def channel_remarks(scene: ViterbiScene) -> Iterator[Note]:
    """Say what soft values are, and on which channel they were drawn unless the user gave them."""
    if not scene.run.is_soft:
        return
    if scene.document.transmission.received.strip():
        yield remark("Received values are read as log-likelihood ratios, positive for a 0.")
        return
    decibels = str(NOISE_DB.of(scene.document)).replace("-", "−")
    yield remark(
        f"A 0 is sent as +1 over a Gaussian channel at $E_b/N_0$ = {decibels} dB, "
        "and received values are log-likelihood ratios."
    )


def tie_remarks(scene: ViterbiScene, shapes: Sequence[Shape]) -> Iterator[Note]:
    """State the rule for ties, if the picture's shapes include a tie, which is a square node."""
    if any(isinstance(shape, Node) and shape.part.startswith("metric/") and not shape.round for shape in shapes):
        yield remark(tie_rule(scene))


def tie_rule(scene: ViterbiScene) -> str:
    """Say which branch wins a tie: the first into its state, which is the upper one if the rows are in that order.

    Among equally likely words of a block code, the picture follows the decoder, whose choice need not obey that rule.
    """
    if scene.trellis.is_minimal and not scene.run.history.keeps_first_branches:
        return "In a tie either branch may be kept."
    states = scene.rows.states(0)
    if scene.trellis.is_minimal or (np.diff(np.argsort(states)[scene.trellis.tables(0).sources]) >= 0).all():
        return "In a tie the upper branch survives."
    return "A tie goes to the state whose digits, read backwards, are least."


def failure_remarks(scene: ViterbiScene) -> Iterator[Note]:
    """Say why the sent path has lost, if it has and the traceback is complete."""
    run = scene.run
    if not scene.is_finished or not run.sent or not run.is_miscorrected:
        return
    sent = run.metric_of(run.sent.codeword)
    decoded = run.metric_of(run.codeword)
    measure = "metric" if run.is_soft else "distance"
    if math.isclose(sent, decoded):
        yield remark(f"Decoding fails: the sent path, also at {measure} {scene.metric(sent)}, loses on a tie.")
    else:
        yield remark(
            f"Decoding fails: the sent path is at {measure} {scene.metric(sent)}, "
            f"and the decoded one at {scene.metric(decoded)}."
        )
    if time := _time_of_discarding(scene):
        yield remark(f"The sent path is discarded at {scene.rows.time_noun} {time}.")


def _time_of_discarding(scene: ViterbiScene) -> int | None:
    """Return the time at which the sent path first loses a comparison, or None if the picture does not show one.

    It does not for parallel branches, nor for a tail-biting path that starts in another state than the drawn paths.
    """
    run = scene.run
    states = run.sent_states
    if scene.rows.has_parallel_branches or (run.trellis.end == "same" and states[0] != run.history.states[0]):
        return None
    for step in range(scene.steps):
        target = states[step + 1]
        if scene.trellis.tables(step).sources[target, run.history.comparison(step).survivors[target]] != states[step]:
            return step + 1
    return None
