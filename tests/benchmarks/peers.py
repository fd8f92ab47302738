"""What trellisgui is timed against: a baseline in plain Python, komm, and IT++."""

import subprocess
import tempfile
import time
from pathlib import Path

from trellisgui.codes.minimal import trellis_of


def timed(function, *arguments, **options):
    began = time.perf_counter()
    result = function(*arguments, **options)
    return time.perf_counter() - began, result


def baseline(code, sections, starts):
    """What a careful script does for a rate-1/n binary code: one pass for each start, each polynomial one integer."""
    trellis, room = trellis_of(code), sections + 1
    entering = [[] for _ in range(trellis.states)]
    for branch in trellis.branches(range(trellis.states)):
        entering[branch.target] += [branch.source, branch.weight * room]

    def count():
        closed = 0
        for start in starts:
            walks = [0] * trellis.states
            walks[start] = 1
            for _ in range(sections):
                walks = [(walks[s] << shift) + (walks[t] << other) for s, shift, t, other in entering]
            closed += walks[start]
        return closed

    seconds, packed = timed(count)
    return seconds, tuple(packed >> weight * room & (1 << room) - 1 for weight in range(code.n * sections + 1))


def komm_enumerator(code, sections):
    import komm

    row = [sum(tap << delay for delay, tap in enumerate(taps)) for taps in code.generator[0]]
    block = komm.TerminatedConvolutionalCode(komm.ConvolutionalCode([row]), sections, "tail-biting")
    seconds, counts = timed(block.codeword_weight_distribution)
    return seconds, tuple(map(int, counts))


def itpp(source, *arguments):
    """The seconds and the counts that a program prints. None without g++ and IT++ (Debian: libitpp-dev)."""
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder) / "peer"
        try:
            subprocess.run(["g++", "-O2", Path(__file__).with_name(source), "-o", program, "-litpp"], check=True)
        except (OSError, subprocess.CalledProcessError):
            return None
        seconds, *counts = subprocess.check_output([program, *map(str, arguments)], text=True).split()
    return float(seconds), tuple(map(int, counts))


def itpp_spectrum(octals, distance, terms):
    found = itpp("spectrum.cpp", distance, terms, *octals)
    return found and (found[0], found[1][0::2], found[1][1::2])
