"""The figures of docs/performance.md, as Markdown: python3 packaging/bootstrap.py bench [PART ...]"""

import sys

from tests.benchmarks.costs import costs
from tests.benchmarks.counting import closed_forms, enumerators, large, spectra
from tests.benchmarks.design import design
from tests.benchmarks.feel import feel
from tests.benchmarks.simulation import decoding, simulation, streams

PARTS = {
    part.__name__: part
    for part in (feel, enumerators, spectra, large, closed_forms, simulation, decoding, streams, design, costs)
}

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(PARTS):
        sys.exit(f"No part is called {min(unknown)}. Choose from {', '.join(PARTS)}.")
    for name in sys.argv[1:] or PARTS:
        for number, row in enumerate(PARTS[name]()):
            print(f"| {' | '.join(row)} |", flush=True)
            if number == 0:
                print("| --- |" + " ---: |" * (len(row) - 1))
        print()
