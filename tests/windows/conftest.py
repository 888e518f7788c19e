"""The two zips for Windows from dist/, unpacked as a user would. These tests need a Windows Python.

`make test-windows` builds the zips, and runs that Python under Wine.
"""

import shutil
import sys
import tempfile
import tomllib
import zipfile
from pathlib import Path

import pytest

pytest.register_assert_rewrite("town")

from town import HOMES, ROOT, Command  # noqa: E402

VERSION = tomllib.loads((ROOT / "Cargo.toml").read_text(encoding="utf-8"))["package"]["version"]


def pytest_configure():
    if sys.platform != "win32":
        raise pytest.UsageError("these tests need a Windows Python; run `make test-windows`")


@pytest.fixture(scope="session")
def unzip():
    """Unpacks a zip into a new folder with a name such as a user's profile has."""
    home = Path(tempfile.mkdtemp(prefix="Zoë O'Brien 李 "))

    def unzip(pattern):
        folder = Path(tempfile.mkdtemp(dir=home))
        with zipfile.ZipFile(ROOT / "dist" / pattern.format(VERSION)) as archive:
            archive.extractall(folder)
        (inner,) = folder.iterdir()
        return inner

    yield unzip
    shutil.rmtree(home)


@pytest.fixture(scope="session")
def program(unzip):
    return unzip("hivesite-{}-windows-x86_64.zip") / "hivesite.exe"


@pytest.fixture
def hivesite(program, tmp_path):
    """The command, in a folder that holds homes.csv."""
    (tmp_path / "homes.csv").write_bytes(HOMES)
    return Command(program, tmp_path)
