"""Running a computation: its budget, progress and cancelling, the cache of results, and compiling kernels."""
