"""Reference data that may not be copied into the project, kept in a folder beside it."""

from pathlib import Path

import pytest

SHARED = Path(__file__).resolve().parents[2] / "shared"


def shared(name):
    path = SHARED / name
    if not path.exists():
        pytest.skip(f"{name} is third-party data that is not part of this project")
    return path
