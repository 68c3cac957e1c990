import pytest


@pytest.fixture(autouse=True)
def settings_folder(tmp_path, monkeypatch):
    """No test reads or writes the real user's preferences and progress."""
    folder = tmp_path / "settings"
    monkeypatch.setenv("CMGLAB_CONFIG", str(folder))
    return folder
