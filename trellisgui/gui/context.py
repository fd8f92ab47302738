"""What every part of the window is given."""

from dataclasses import dataclass

from trellisgui.gui.jobs import Jobs
from trellisgui.gui.preferences import Preferences
from trellisgui.gui.store import Store
from trellisgui.gui.theme import Theme


@dataclass(frozen=True)
class Context:
    store: Store
    jobs: Jobs
    theme: Theme
    preferences: Preferences
