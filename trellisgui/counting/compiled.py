"""Counts walks on the compiled kernels: one job for each modulus and batch of passes."""

import math
from dataclasses import dataclass, replace

import numpy as np

from trellisgui.computing.arrays import Counts, Flag, Reals, Words
from trellisgui.computing.work import CORES, Work
from trellisgui.counting import costs
from trellisgui.counting.kernels.arguments import Edges, Modulus, Signals, Successors, Tally
from trellisgui.counting.plans import Method
from trellisgui.counting.residues import WORD, chinese_remainder, fold_interval, moduli
from trellisgui.counting.sweep import Sweep

_MIN_HALVED_LIMIT = 33  # shorter rows gain too little from skipping the odd weights
_MAX_JOBS = 400
_SHORT_JOB = 1 / 300  # seconds; a shorter job is not worth handing to a thread
_LONG_JOB = 0.2  # seconds; jobs of this length keep the progress moving
_MIN_SIEVED_STARTS = 33  # the sieve takes 64 starts at once, and costs as much for fewer
_MAX_SIEVED_STEPS = 999

_loaded: set[Method] = set()  # those whose kernel has run in this process


@dataclass(frozen=True)
class Job:
    """Some passes of a sweep, modulo one number. With states removed, a pass is the removal of one state."""

    sweep: Sweep
    method: Method
    passes: range
    modulus: Modulus


def loading_seconds(method: Method) -> float:
    """What a method must save to be worth the wait for its kernel."""
    if method in _loaded:
        return 0
    return costs.NEXT_KERNEL_SECONDS if _loaded else costs.FIRST_KERNEL_SECONDS


def count_compiled(sweep: Sweep, work: Work, removed: int = 0, seconds: float = 1.0) -> Counts:
    """As `count_plainly`. `seconds` is the expected time, which sizes the jobs.

    With `removed`, a trace is taken by removing so many states one by one; the others must close no walk alone.
    """
    if sweep.routes.is_closed and sweep.limit >= _MIN_HALVED_LIMIT and (halved := sweep.graph.halved()):
        counts = np.zeros(sweep.shape, object)
        counts[:, :, ::2] = _run_jobs(replace(sweep, graph=halved, limit=sweep.limit // 2), work, removed, seconds)
        return counts
    return _run_jobs(sweep, work, removed, seconds)


def _run_jobs(sweep: Sweep, work: Work, removed: int, seconds: float) -> Counts:
    method = Method.STATES_REMOVED if removed else Method.RESIDUES
    passes = removed or sweep.routes.passes(sweep.states)
    chosen = moduli(sweep.bits, sweep.graph.in_degree)
    batches = min(passes, _batches(sweep, len(chosen), seconds, work))
    shares = [range(batch, passes, batches) for batch in range(batches)]
    jobs = [Job(sweep, method, share, modulus) for share in shares for modulus in chosen]

    residues = {modulus: np.zeros(sweep.shape, np.uint64) for modulus in chosen}
    for index, totals in work.run(count_residues, [(job,) for job in jobs], seconds):
        modulus = jobs[index].modulus
        residues[modulus] += totals
        if modulus != WORD:
            residues[modulus] %= np.uint64(modulus.value)
    return chinese_remainder(list(residues.values()), chosen, work)


def _batches(sweep: Sweep, modulus_count: int, seconds: float, work: Work) -> int:
    """Into how many jobs to cut the passes of one modulus."""
    if work.executor is None:
        for_balance = min(seconds / _SHORT_JOB, 8 * CORES)
        jobs = min(max(2 * CORES, for_balance + seconds / _LONG_JOB), _MAX_JOBS)
    else:
        jobs = _MAX_JOBS  # a cluster may have any number of cores
    # An odd number of batches shares the work fairly, for the states with a component are mostly the odd ones.
    batches = math.ceil(jobs / modulus_count) | 1
    if sweep.routes.slots > 1:
        return min(batches, CORES)  # each job returns every slot
    return batches


def count_residues(job: Job, stop: Flag, done: Reals) -> Words:
    """One job's share of the counts. It may run on another machine."""
    sweep = job.sweep
    graph = sweep.graph
    edges = Edges(graph.stages, graph.first, graph.source, graph.weight, graph.multiplicity)
    tally = Tally(
        totals=np.zeros(sweep.shape, np.uint64),
        lengths=np.array(sweep.lengths),
        modulus=job.modulus,
        fold_interval=fold_interval(job.modulus, graph.in_degree),
        lookahead=_lookahead(sweep),
        layers=2 if job.method is Method.STATES_REMOVED else 1,
    )
    if job.method is Method.STATES_REMOVED:
        _remove_states(job, edges, tally, Signals(stop, done))
    else:
        _make_passes(job, edges, tally, Signals(stop, done))
    _loaded.add(job.method)
    return tally.totals


def _has_low_limit(sweep: Sweep) -> bool:
    heaviest_walk = sweep.steps * int(sweep.graph.weight.max())
    return sweep.limit < heaviest_walk // 3


def _lookahead(sweep: Sweep) -> int:
    """Dropping the walks that cannot finish pays all the way under a low limit, and otherwise only near the end."""
    if len(sweep.lengths) > 1:
        return 0  # a walk that is lost for the last length may count at an earlier one
    if _has_low_limit(sweep):
        return sweep.steps
    return sweep.graph.nodes.bit_length() * sweep.graph.period


def _make_passes(job: Job, edges: Edges, tally: Tally, signals: Signals) -> None:
    from trellisgui.counting.kernels.walks import push

    # The progress within a pass is shown only if it is the whole job.
    within_pass = signals if len(job.passes) == 1 else Signals(signals.stop, np.zeros(1))
    for finished, index in enumerate(job.passes, 1):
        if signals.stop[0]:
            return
        push(edges, job.sweep.routes.route(index, job.sweep.states), tally, within_pass)
        signals.done[0] = finished / len(job.passes)


def _remove_states(job: Job, edges: Edges, tally: Tally, signals: Signals) -> None:
    from trellisgui.counting.kernels.closed_walks import push_closed
    from trellisgui.counting.kernels.light_starts import HEAVY, light_starts

    sweep = job.sweep
    starts = np.array(job.passes)
    can_sieve = len(sweep.lengths) == 1 and sweep.limit < HEAVY
    is_worth_sieving = len(starts) >= _MIN_SIEVED_STARTS and sweep.steps <= _MAX_SIEVED_STEPS and _has_low_limit(sweep)
    if can_sieve and is_worth_sieving:
        starts = light_starts(edges, starts, sweep.steps, sweep.limit, signals.stop)

    graph = sweep.graph
    by_source = np.argsort(graph.source, kind="stable")
    first = np.searchsorted(graph.source[by_source], np.arange(graph.nodes + 1))
    push_closed(edges, Successors(first, graph.target[by_source]), starts, tally, signals)
