import os
import shutil

import pytest


@pytest.fixture(scope="session")
def needs():
    """Skips a test that lacks a system program. In CI it fails instead."""

    def check(name, found=None):
        path = found or shutil.which(name)
        if not path:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{name} is not installed")
        return path

    return check
