"""Whether a kernel is being compiled, which happens at its first use ever and is in no estimate of time."""

from numba.core.event import Event, Listener, register


class CompileWatch(Listener):  # type: ignore[misc]
    """numba compiles under one lock, and loads from its cache without telling of it."""

    def __init__(self) -> None:
        self._depth = 0

    @property
    def is_compiling(self) -> bool:
        return self._depth > 0

    def on_start(self, _event: Event) -> None:
        self._depth += 1

    def on_end(self, _event: Event) -> None:
        self._depth -= 1


COMPILING = CompileWatch()
register("numba:compile", COMPILING)
