"""This module shows the progress of long work as a bar on the terminal, and has its estimate corrected in time.

A `Work` is the record that a computation keeps of its limits and of the fraction that it has done.
"""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from trellisgui.computing.work import Work

_DELAY = 0.7  # seconds before the bar appears
_INTERVAL = 0.2  # seconds between two updates


def _draw_bar(work: Work, finished: threading.Event) -> None:
    """Keep a bar up to date until the work is finished. Announcements meanwhile get lines of their own above it."""
    from tqdm import tqdm

    announce = work.announce

    def announce_above_bar(message: str) -> None:
        with tqdm.external_write_mode(sys.stderr):
            if announce:
                announce(message)

    with tqdm(total=1.0, leave=False, bar_format="{percentage:3.0f}% |{bar}| {desc}") as bar:
        work.announce = announce_above_bar
        while not finished.wait(_INTERVAL):
            work.review()
            bar.n = work.fraction
            bar.set_description_str(work.outlook() or "working")
    work.announce = announce


@contextmanager
def progress_bar(work: Work) -> Iterator[None]:
    """Show a bar while the body runs, from a thread that watches the work. Outside a terminal, show no bar.

    Work that ends within _DELAY seconds gets no bar either. In any case the thread has the work review its estimate,
    which the computation itself cannot do during a long call.
    """
    finished = threading.Event()

    def show() -> None:
        if finished.wait(_DELAY):
            return
        if sys.stderr and sys.stderr.isatty():
            _draw_bar(work, finished)
        while not finished.wait(_INTERVAL):
            work.review()

    watcher = threading.Thread(target=show, daemon=True)
    watcher.start()
    try:
        yield
    finally:
        finished.set()
        watcher.join()
