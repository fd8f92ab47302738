"""Writing a file so that it is either the old one or the whole new one."""

import contextlib
import os
import secrets
import shutil
from collections.abc import Iterator
from pathlib import Path

from trellisgui.document.document import Document
from trellisgui.document.format import to_json
from trellisgui.errors import CodeError


@contextlib.contextmanager
def _beside(path: Path) -> Iterator[tuple[Path, Path]]:
    """The file that a path means, and a scratch file in its folder that is gone afterwards."""
    target = Path(os.path.realpath(path))  # through a link, so that the link survives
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


def check_writable(path: Path) -> None:
    """So that long work does not end at a place that cannot take its result."""
    with _beside(path) as (_, scratch):
        scratch.touch(exist_ok=False)


def write_atomically(path: Path, data: bytes) -> None:
    with _beside(path) as (target, scratch):
        with scratch.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, scratch)
        scratch.replace(target)


def save_document(document: Document, path: Path) -> None:
    write_atomically(path, to_json(document).encode())
