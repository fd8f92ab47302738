"""Asks the user for a file to open or to write. Each dialog starts in the folder that was chosen last."""

from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from trellisgui.gui.dialogs.messages import message_box
from trellisgui.gui.state.preferences import Preferences

_READABLE = (
    "Codes, documents and figures (*.trellis *.txt *.csv *.tsv "
    "*.fsm *.m *.py *.tex *.pdf *.svg *.png *.eps);;All files (*)"
)
_CAPTURES = "All files (*);;Raw samples (*.s8 *.u8 *.f32 *.bin *.raw *.dat);;Text (*.txt *.csv)"


def choose_capture(parent: QWidget, preferences: Preferences) -> Path | None:
    """Ask for a file of received samples or symbols. Return None if the user cancels."""
    name, _ = QFileDialog.getOpenFileName(parent, "Open a capture", preferences.text("folder"), _CAPTURES)
    return _remember_folder(name, preferences)


def choose_source(parent: QWidget, preferences: Preferences) -> Path | None:
    """Ask for a file to open. Return None if the user cancels."""
    name, _ = QFileDialog.getOpenFileName(parent, "Open", preferences.text("folder"), _READABLE)
    return _remember_folder(name, preferences)


def choose_target(parent: QWidget, preferences: Preferences, title: str, suggestion: str) -> Path | None:
    """Ask for a file to write, and add the ending of `suggestion` if the chosen name lacks it.

    Return None if the user cancels, or declines to replace a file that has the completed name.
    """
    ending = Path(suggestion).suffix
    name, _ = QFileDialog.getSaveFileName(
        parent, title, str(Path(preferences.text("folder")) / suggestion), f"{ending[1:].upper()} files (*{ending})"
    )
    if name and not name.lower().endswith(ending):
        name += ending
        if Path(name).exists():  # the dialog has asked only about the name as it was typed
            box = message_box(parent, f"{Path(name).name} exists already. Replace it?", QMessageBox.Icon.Question)
            box.setStandardButtons(QMessageBox.StandardButton.Yes | QMessageBox.StandardButton.No)
            if box.exec() != QMessageBox.StandardButton.Yes:
                return None
    return _remember_folder(name, preferences)


def _remember_folder(name: str, preferences: Preferences) -> Path | None:
    """Return a dialog's answer as a path, and remember its folder. An empty name means that it was cancelled."""
    if not name:
        return None
    preferences.set("folder", str(Path(name).parent))
    return Path(name)
