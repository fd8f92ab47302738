"""Write the narration of each position of the BCJR algorithm, and the notes that say what its numbers assume.

The narration is for a lecturer to read out: it gives the rule, and one of the sums with its real numbers. The scene
(`bcjr_scene.py`) says which position is shown, and `bcjr_sums.py` collects that position's terms in groups. All texts
are markup, with mathematics between dollar signs. A remark is a routine note that goes into a printed caption.
"""

from collections.abc import Iterator

import numpy as np

from trellisgui.graphics.sheet import Note, remark, warning
from trellisgui.graphics.text.rich import Rich, joined_with_and, rich
from trellisgui.notation.words.symbols import write_symbols
from trellisgui.views.decoding.bcjr_scene import UNDECIDED, BcjrScene, number_text, probability_text, signed_text
from trellisgui.views.decoding.bcjr_sums import Group, Term, current_groups, total_of
from trellisgui.views.decoding.bcjr_worksheet import first_values, gamma_rule, pass_formula
from trellisgui.views.decoding.document_word import NOISE_DB
from trellisgui.views.decoding.wording import brief_word, count_text, hexadecimal_order

_MOST_SPOKEN_TERMS = 2
_MOST_SPOKEN_VALUES = 4  # of a symbol whose sums are all read out
_MOST_SPOKEN_SYMBOLS = 40  # of a message


def narration(scene: BcjrScene) -> Note:
    """Say what the algorithm does at the scene's position, or at the end what it has decided."""
    if scene.phase == "finished":
        return _outcome(scene)
    if scene.is_starting_pass:
        return Note(rich(_start_of_pass(scene)))
    if scene.phase == "posterior":
        return Note(_posterior(scene))
    return Note(rich(_step_of_pass(scene)))


def _start_of_pass(scene: BcjrScene) -> str:
    """Say what α or β means, and which values it starts from."""
    start = scene.rows.name(0, scene.record.start)
    if scene.phase == "forward":
        meaning = "Forward pass: $α$ is the probability of a state, given what was received before it."
        if scene.trellis.has_free_start:
            return f"{meaning} A path may start anywhere, so {first_values(scene)}."
        where = "Take the paths that start" if scene.is_tail_biting else "Every path starts"
        return f"{meaning} {where} in state {start}, so {first_values(scene)}."
    meaning = "Backward pass: $β$ is the likelihood of what was received after a state, scaled to sum to 1."
    if scene.trellis.end == "any":
        return f"{meaning} A path may end anywhere, so {first_values(scene)}."
    return f"{meaning} The paths end in state {start}, so {first_values(scene)}."


def _step_of_pass(scene: BcjrScene) -> str:
    """State the recursion, and work it out for the state that gets the largest value."""
    groups = current_groups(scene)
    group = max(groups, key=lambda group: group.sum)
    total = total_of(groups)
    is_forward = scene.phase == "forward"
    products = [_product(term, is_forward) for term in group.terms]
    if len(products) > _MOST_SPOKEN_TERMS:
        largest = sorted(group.terms, key=lambda term: -term.product)[:_MOST_SPOKEN_TERMS]
        products = [*(_product(term, is_forward) for term in largest), "…"]
    assert group.terms[0].branch
    state = group.terms[0].branch.target if is_forward else group.terms[0].branch.source
    place = f"state {group.name}"
    if scene.trellis.is_minimal:
        place = f"{scene.rows.phrase(scene.time, state)}, {group.name},"
    symbol, verb = ("α", "into") if is_forward else ("β", "out of")
    return (
        f"{scene.phase.capitalize()}, step {scene.current_step + 1} of {scene.trellis.steps}: {pass_formula(scene)}. "
        f"The sum {verb} {place} is {' + '.join(products)} = {number_text(group.sum)}. Dividing by the "
        f"total, {number_text(total)}, gives ${symbol}_{{{scene.time}}}({group.name})$ = "
        f"{probability_text(group.sum - total, decimals=3)}."
    )


def _product(term: Term, is_forward: bool) -> str:
    """Write the two factors of a term of the forward or the backward pass."""
    assert term.branch
    factors = (term.branch.alpha, term.branch.gamma) if is_forward else (term.branch.gamma, term.branch.beta)
    return " × ".join(map(number_text, factors))


def _posterior(scene: BcjrScene) -> Rich:
    """Give the sums for the current input's values, and what follows from them."""
    step, input_index = scene.current_input
    name = scene.input_name(step, input_index)
    groups = current_groups(scene)
    terms = f"the terms $α_{{{step}}}·γ_{{{step + 1}}}·β_{{{step + 1}}}$"
    if scene.is_tail_biting:
        terms += " of all start states"
    sums = rich(f"Posterior of ${name}$: {terms} add up to ") + _spoken_sums(groups, name)
    text = "."
    if scene.q == 2:
        zero, one = (number_text(group.sum) for group in groups)
        text += f" The LLR is ln({zero} / {one}) = {signed_text(scene.record.llr(step, input_index), 2)}."
    decision = int(scene.decisions[step, input_index])
    if decision == UNDECIDED:
        return sums + rich(f"{text} That is a tie, so ${name}$ stays undecided.")
    probability = probability_text(groups[decision].sum - total_of(groups), decimals=3)
    return sums + rich(f"{text} So ${name} = {decision}$, with probability {probability}.")


def _spoken_sums(groups: list[Group], name: str) -> Rich:
    """List the sum for each value of the input with this name, or only the largest if the values are many."""
    if len(groups) > _MOST_SPOKEN_VALUES:
        best = max(groups, key=lambda group: group.sum)
        total = number_text(total_of(groups))
        return rich(f"{number_text(best.sum)} for ${name} = {best.name}$, out of {total} in all")
    return joined_with_and([rich(f"{number_text(group.sum)} for ${name} = {group.name}$") for group in groups])


def _outcome(scene: BcjrScene) -> Note:
    """State the word that the likeliest value of each input spells, and compare it with the one that was sent."""
    length = scene.trellis.steps if scene.trellis.is_minimal else scene.frame.message_length
    decisions = scene.decisions.ravel()[:length].tolist()
    noun = "bit" if scene.q == 2 else "symbol"
    if UNDECIDED in decisions:
        beginning = (None if decision == UNDECIDED else decision for decision in decisions[:_MOST_SPOKEN_SYMBOLS])
        message = write_symbols(beginning, scene.q) + ("…" if length > _MOST_SPOKEN_SYMBOLS else "")
    else:
        message = brief_word(decisions, scene.q, hexadecimal_order(scene.document))
    text = f"Decoded {message}, by taking the likeliest value of each {noun}"
    faults = []
    if wrong := int(scene.wrong_decisions.ravel()[:length].sum()):
        faults.append(count_text(wrong, f"wrong {noun}" if scene.trellis.is_minimal else f"wrong message {noun}"))
    if ties := decisions.count(UNDECIDED):
        faults.append(count_text(ties, "tie"))
    whole = "codeword" if scene.trellis.is_minimal else "message"
    if faults:
        return Note(rich(f"{text}, with {' and '.join(faults)}.{_block_message(scene)}"))
    if scene.run.sent:
        return Note(rich(f"{text}: the {whole} that was sent.{_block_message(scene)}"), "good")
    return Note(rich(f"{text}.{_block_message(scene)}"))


def _block_message(scene: BcjrScene) -> str:
    """Return a sentence to append on the message of a block code, if all its symbols are decided."""
    if not scene.trellis.is_minimal or UNDECIDED in scene.decisions:
        return ""
    inputs = scene.trellis.encoder_inputs(scene.decisions.astype(np.uint8))
    if inputs is None:
        return " This is no codeword, which can happen when each symbol is decided by itself."
    message = inputs.ravel()[: scene.frame.message_length].tolist()
    return f" Its message is {brief_word(message, scene.q, hexadecimal_order(scene.document))}."


def assumptions(scene: BcjrScene, is_brief: bool) -> Iterator[Note]:
    """Say how α and β are scaled, which channel γ assumes, and what tail-biting and a CRC mean for the numbers.

    The window asks for brief notes, since they take their room from the picture. They leave the scaling to the
    narration.
    """
    scaling = "" if is_brief else f"$α$ and $β$ are scaled to sum to 1 at each {scene.rows.time_noun}. "
    yield remark(scaling + _channel(scene, is_brief))
    if not scene.run.is_soft and scene.crossover >= 1 - 1 / scene.q:
        yield warning("At this much noise the received value of a symbol is no likelier than any other.")
    if scene.is_tail_biting:
        start = scene.rows.name(0, scene.record.start)
        others = "“other starts” adds the rest"
        if not is_brief:
            others = "the other start states have passes of their own, whose terms are added"
        yield remark(f"$α$ and $β$ are for the likeliest start state, {start}; {others}, so the posteriors are exact.")
    if scene.trellis.is_minimal and scene.frame.crc:
        yield remark("The CRC is not used.")
    elif scene.frame.crc:
        yield remark(
            f"The CRC is not used: its check bits, from ${_first_check_bit(scene)}$ on, count as message bits."
        )


def _first_check_bit(scene: BcjrScene) -> str:
    return scene.input_name(*divmod(scene.frame.message_length, scene.trellis.inputs))


def _channel(scene: BcjrScene, is_brief: bool) -> str:
    """Say which channel γ assumes. Unless brief, say too what γ is, and how any soft values were drawn."""
    if not scene.run.is_soft:
        if is_brief:
            return f"$γ$ assumes {100 * scene.crossover:g} % errors."
        kind = "binary" if scene.q == 2 else f"{scene.q}-ary"
        return (
            f"$γ$ is the likelihood of a branch's output on a {kind} symmetric channel with crossover probability "
            f"{scene.crossover:g}."
        )
    if is_brief:
        return "Received values are read as LLRs."
    source = ""
    if not scene.document.transmission.received.strip():
        decibels = str(NOISE_DB.of(scene.document)).replace("-", "−")
        source = f" from a Gaussian channel at $E_b/N_0$ = {decibels} dB"
    return f"Received values are log-likelihood ratios{source}. {gamma_rule(scene)}"
