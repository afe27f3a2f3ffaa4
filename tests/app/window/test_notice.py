from pathlib import Path

import pytest

from app.window.notice import notice_text


@pytest.mark.parametrize(
    ("files", "start"),
    [
        (["a.csv", "b.csv"], "a.csv and b.csv have changed"),
        (["a", "b", "c", "d"], "a, b, c and d have changed"),
        (["a", "b", "c", "d", "e"], "a, b, c and 2 other files have changed"),
        (["gis/county.gdb"], "county.gdb has changed"),
    ],
)
def test_changed_files_are_named_as_the_user_knows_them(files, start):
    assert notice_text(list(map(Path, files)), settings_changed=False) == f"{start} on disk since these results."


def test_changed_settings_are_told_with_changed_files():
    assert notice_text([Path("a.csv")], settings_changed=True).endswith("results. The settings have changed too.")
