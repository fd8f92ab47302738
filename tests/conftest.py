import os

import pytest
from hypothesis import HealthCheck, settings

from trellisgui.computing.work import Work

os.environ["QT_QPA_PLATFORM"] = "offscreen"
os.environ.pop("TRELLISGUI_MEMORY_GB", None)

# Seeded, so that every run tries the same cases. TRELLISGUI_EXAMPLES asks for a deeper search.
settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=int(os.environ.get("TRELLISGUI_EXAMPLES", 60)),
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def own_settings_folder(tmp_path_factory, monkeypatch):
    folder = tmp_path_factory.mktemp("settings")
    monkeypatch.setenv("TRELLISGUI_HOME", str(folder))
    return folder


@pytest.fixture
def work():
    return Work()
