"""Loads the kernels before they are needed. The first time ever, that compiles them."""

from trellisgui.analysis.spectrum import spectrum_of_trees
from trellisgui.codes.minimal import trellis_of
from trellisgui.codes.termination import TAIL_BITING
from trellisgui.computing.work import Work
from trellisgui.counting.compiled import count_compiled
from trellisgui.counting.graph import section_of
from trellisgui.counting.routes import Routes
from trellisgui.notation.reader import read_code


def warm_up(work: Work) -> None:
    trellis = trellis_of(read_code("ccsds").code)
    graph = section_of(trellis.space()).graph()
    for removed in (0, graph.states):
        count_compiled(graph, Routes(TAIL_BITING), [24], 10, 64, work, removed, seconds=0)
    spectrum_of_trees(trellis, 1, work)
