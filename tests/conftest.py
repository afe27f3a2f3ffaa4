import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from parsing.columnar.schema import DeclaredTable
from resources.sample.county import write_sample

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
if "WINDIR" in os.environ:  # off screen, Qt does not find Windows' fonts by itself, and measures text as boxes
    os.environ.setdefault("QT_QPA_FONTDIR", str(Path(os.environ["WINDIR"], "Fonts")))
settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def tables_keep_their_declarations():
    """Validate every declared table that any test causes to be made."""

    def validated(table, frame):
        faults = table.faults(frame)
        assert not faults, f"{table.__name__}: {'; '.join(faults)}"
        return frame

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(DeclaredTable, "of", classmethod(validated))
        yield


@pytest.fixture(autouse=True)
def own_user_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("MSAGSYNC_HOME", str(tmp_path / "home"))


@pytest.fixture(scope="session")
def shared():
    folder = Path(__file__).parents[2] / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the real counties' data (../shared/data) is not beside this checkout")
    return folder


@pytest.fixture(scope="session")
def sample(tmp_path_factory):
    """The sample county, in a folder with a space and an accent in its name."""
    return write_sample(tmp_path_factory.mktemp("condado añejo"))
