"""Finds the Linux libraries that Qt needs and the machine lacks, and installs them or says how."""

from __future__ import annotations

import ctypes
import os
import shlex
import shutil
import subprocess
import sys
from collections.abc import Iterable

INSTALL = {
    "apt-get": ["install", "-y", "--no-install-recommends"],
    "dnf": ["install", "-y"],
    "zypper": ["install", "-y"],
    "pacman": ["-S", "--needed", "--noconfirm"],
}

# Each library with its package on Debian and on Arch. dnf and zypper find a package by the library's name.
LIBRARIES = {
    "libEGL.so.1": ("libegl1", "libglvnd"),
    "libGL.so.1": ("libgl1", "libglvnd"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig"),
    "libfreetype.so.6": ("libfreetype6", "freetype2"),
    "libX11-xcb.so.1": ("libx11-xcb1", "libx11"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon"),
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11"),
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm"),
    "libxcb-image.so.0": ("libxcb-image0", "xcb-util-image"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms"),
    "libxcb-render-util.so.0": ("libxcb-render-util0", "xcb-util-renderutil"),
    "libxcb-util.so.1": ("libxcb-util1", "xcb-util"),
    "libxcb-randr.so.0": ("libxcb-randr0", "libxcb"),
    "libxcb-render.so.0": ("libxcb-render0", "libxcb"),
    "libxcb-shape.so.0": ("libxcb-shape0", "libxcb"),
    "libxcb-shm.so.0": ("libxcb-shm0", "libxcb"),
    "libxcb-sync.so.1": ("libxcb-sync1", "libxcb"),
    "libxcb-xfixes.so.0": ("libxcb-xfixes0", "libxcb"),
    "libxcb-xkb.so.1": ("libxcb-xkb1", "libxcb"),
}

# What Qt's Wayland plugins need as well.
WAYLAND_LIBRARIES = {
    "libwayland-client.so.0": ("libwayland-client0", "wayland"),
    "libwayland-cursor.so.0": ("libwayland-cursor0", "wayland"),
    "libwayland-egl.so.1": ("libwayland-egl1", "wayland"),
}


def uses_wayland() -> bool:
    """Whether Qt will try its Wayland plugin: it is asked to, or nothing is asked and the session is Wayland's."""
    if platform := os.environ.get("QT_QPA_PLATFORM"):
        return "wayland" in platform
    return bool(os.environ.get("WAYLAND_DISPLAY")) or os.environ.get("XDG_SESSION_TYPE") == "wayland"


def missing(libraries: Iterable[str]) -> list[str]:
    absent = []
    for library in libraries:
        try:
            ctypes.CDLL(library)
        except OSError:
            absent.append(library)
    return absent


def packages_for(libraries: list[str]) -> dict[str, list[str]]:
    """By package manager."""
    packages = LIBRARIES | WAYLAND_LIBRARIES
    debian, arch = (sorted({packages[library][i] for library in libraries}) for i in (0, 1))
    by_name = [f"{library}()(64bit)" for library in libraries]
    return {"apt-get": debian, "dnf": by_name, "zypper": by_name, "pacman": arch}


def install_packages(packages: dict[str, list[str]]) -> bool:
    """As root, install them; otherwise print the one command that does."""
    manager = next((name for name in packages if shutil.which(name)), None)
    if manager is None:
        print(f"bootstrap: install the equivalents of Debian's {' '.join(packages['apt-get'])}", file=sys.stderr)
        return False
    command = [manager, *INSTALL[manager], *packages[manager]]
    if os.geteuid() == 0:
        print(f"bootstrap: installing {' '.join(packages[manager])}", file=sys.stderr)
        environment = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
        if manager == "apt-get":
            subprocess.run([manager, "update", "-qq"], stdout=sys.stderr, env=environment, check=False)
        if subprocess.run(command, stdout=subprocess.DEVNULL, env=environment, check=False).returncode == 0:
            return True
    print(f"bootstrap: system packages are missing. Install them with\n    sudo {shlex.join(command)}", file=sys.stderr)
    return False


def ensure_qt_libraries() -> None:
    """Going on without them is fine: only the window needs them, and it says when it cannot open."""
    needed = LIBRARIES | WAYLAND_LIBRARIES if uses_wayland() else LIBRARIES
    if sys.platform.startswith("linux") and (absent := missing(needed)):
        install_packages(packages_for(absent))
