"""This module writes a file so that a crash or a full disk leaves either the old file or the whole new one.

The bytes go to a scratch file in the same folder, which is then renamed over the target in one step. On Linux the
scratch file has no name until it is complete, so even a process that is killed leaves nothing behind.
"""

import contextlib
import os
import secrets
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from trellisgui.errors import CodeError

_OPEN_FILES = Path("/proc/self/fd")  # on Linux, this folder has a link to each file that the process has open


@contextlib.contextmanager
def target_and_scratch(path: Path) -> Iterator[tuple[Path, Path]]:
    """Yield the path with its links resolved, and a path for a scratch file beside it, which is removed afterwards.

    Any OSError, even one from the body of the caller's `with` statement, becomes a CodeError that names the cause.
    """
    target = Path(os.path.realpath(path))  # through a link, so that the link survives
    # The name is cut to leave room for the suffix within the file system's limit.
    scratch = target.parent / f".{target.name[:100]}.{secrets.token_hex(4)}.tmp"
    try:
        if target.exists() and not target.is_file():
            raise OSError(0, "It is not an ordinary file")
        if target.exists() and not os.access(target, os.W_OK):
            raise OSError(0, "It is read-only")
        yield target, scratch
    except OSError as error:
        cause = error.strerror or error
        raise CodeError(f"{path} cannot be written: {cause}. Nothing was changed; choose another place.") from None
    finally:
        with contextlib.suppress(OSError):
            scratch.unlink()


def _nameless_file(folder: Path) -> BinaryIO | None:
    """Open a new file without a name in this folder, or return None if the system or the disk cannot do that."""
    if not hasattr(os, "O_TMPFILE") or not _OPEN_FILES.is_dir():
        return None
    try:
        return os.fdopen(os.open(folder, os.O_TMPFILE | os.O_WRONLY, 0o666), "wb")
    except OSError:
        return None


def _give_name(file: BinaryIO, path: Path) -> None:
    """Enter a nameless file in its folder."""
    # Python follows the link to the open file only if it is given a folder's descriptor.
    folder = os.open(_OPEN_FILES, os.O_RDONLY)
    try:
        os.link(str(file.fileno()), path, src_dir_fd=folder)
    finally:
        os.close(folder)


@contextlib.contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """Yield a file to write to, which takes the place and permissions of `path` only if the body ends without error."""
    with target_and_scratch(path) as (target, scratch):
        nameless = _nameless_file(target.parent)
        with nameless or scratch.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
            if nameless:
                _give_name(file, scratch)
        if target.exists():
            shutil.copymode(target, scratch)
        scratch.replace(target)
