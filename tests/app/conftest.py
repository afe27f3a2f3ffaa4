import os
import stat

import pytest


@pytest.fixture
def make_read_only(monkeypatch):
    """An administrator may write to any file, so the answer that others get is given as well."""
    real_access = os.access

    def make(path):
        def access(asked, mode, **options):
            return not (asked == path and mode == os.W_OK) and real_access(asked, mode, **options)

        path.chmod(stat.S_IREAD)
        monkeypatch.setattr(os, "access", access)

    return make
