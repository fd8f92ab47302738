# PyInstaller's recipe for the standalone application: python3 packaging/bootstrap.py freeze
import shutil
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_submodules
from PySide6.QtCore import QSize
from PySide6.QtGui import QImageReader

ROOT = Path(SPECPATH).parent
ICON = Path(workpath) / "icon.png"  # PyInstaller turns it into .ico or .icns
reader = QImageReader(str(ROOT / "resources" / "icon.svg"))
reader.setScaledSize(QSize(512, 512))
ICON.parent.mkdir(parents=True, exist_ok=True)
if not reader.read().save(str(ICON)):
    raise SystemExit(f"The icon could not be drawn: {reader.errorString()}")

analysis = Analysis(
    [str(ROOT / "packaging" / "launcher.py")],
    pathex=[str(ROOT)],
    datas=[(str(ROOT / folder), f"trellisgui/{folder}") for folder in ("resources", "docs")],
    hiddenimports=[
        "PySide6.QtSvg",
        *(f"matplotlib.backends.backend_{name}" for name in ("agg", "pdf", "ps", "svg")),
        *collect_submodules("flint", lambda name: "test" not in name),  # they import each other from C
    ],
    excludes=["tkinter", "distributed", "dask", "pytest", "hypothesis", "mypy", "IPython"],
    hooksconfig={"matplotlib": {"backends": ["Agg"]}},
    # numba keeps compiled kernels only if it finds their source.
    module_collection_mode={"trellisgui": "py"},
)
archive = PYZ(analysis.pure)
icon = None if sys.platform == "linux" else str(ICON)
programs = [EXE(archive, analysis.scripts, exclude_binaries=True, name="trellisgui", console=True, icon=icon)]
if sys.platform != "linux":  # a second launcher, with no console behind the window
    programs.insert(0, EXE(archive, analysis.scripts, exclude_binaries=True, name="trellisgui-window", console=False, icon=icon))

folder = COLLECT(*programs, analysis.binaries, analysis.datas, name="trellisgui")

if sys.platform == "linux":
    for file in (*(ROOT / "packaging" / "linux").iterdir(), ROOT / "resources" / "icon.svg"):
        shutil.copy(file, Path(DISTPATH) / "trellisgui")
if sys.platform == "darwin":
    kind = {"CFBundleTypeName": "trellisgui document", "CFBundleTypeExtensions": ["trellis"], "CFBundleTypeRole": "Editor"}
    plist = {"CFBundleDocumentTypes": [kind], "CFBundleExecutable": "trellisgui-window", "LSBackgroundOnly": False}
    BUNDLE(folder, name="trellisgui.app", icon=icon, info_plist=plist)
