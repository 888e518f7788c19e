"""Windows does not let a file be moved while another program has it open."""

import ctypes
import threading
from contextlib import contextmanager
from ctypes import wintypes

import pytest
from town import HOMES, TOWN, contents, summary, wait_for_stage

READ, WRITE = 0x8000_0000, 0x4000_0000
SHARE_READ, SHARE_WRITE, OPEN_EXISTING = 1, 2, 3
# The access that each takes, and the access that it leaves to others.
HOLDERS = {
    "QGIS": (READ, SHARE_READ | SHARE_WRITE),
    "Excel": (READ | WRITE, SHARE_READ),
    "backup": (READ, 0),
}

windows = ctypes.WinDLL("kernel32", use_last_error=True)
windows.CreateFileW.restype = wintypes.HANDLE


def hold(path, holder):
    access, sharing = map(wintypes.DWORD, HOLDERS[holder])
    handle = windows.CreateFileW(str(path), access, sharing, None, OPEN_EXISTING, 0, None)
    assert handle != wintypes.HANDLE(-1).value, ctypes.WinError(ctypes.get_last_error())
    return lambda: windows.CloseHandle(wintypes.HANDLE(handle))


@contextmanager
def held(path, holder):
    release = hold(path, holder)
    try:
        yield
    finally:
        release()


def assert_names(message, file):
    assert f"cannot write plan\\{file}: it is open in another program" in message
    assert "close it there" in message
    assert "The earlier plan is unchanged" in message


@pytest.mark.parametrize("holder", HOLDERS)
@pytest.mark.parametrize("file", ["sweep.csv", "summary.json", "p1\\facilities.geojson"])
def test_an_open_output_is_named_before_the_input_is_read(hivesite, tmp_path, file, holder):
    hivesite.run("sweep", "homes.csv", *TOWN, "-p1..2", "--out=plan")
    before = contents(tmp_path)
    with held(tmp_path / "plan" / file, holder):
        assert_names(hivesite.solve(demand="absent.csv", status=1).stderr, file)
    assert contents(tmp_path) == before

    hivesite.solve()
    assert not (tmp_path / "plan" / "p1").exists()


def test_an_output_that_is_opened_during_the_run_costs_no_earlier_plan(hivesite, tmp_path):
    hivesite.solve()
    before = contents(tmp_path)
    with hivesite.start("solve", "-", *TOWN, "-p2", "--out=plan") as process:
        wait_for_stage(process, "reading")
        with held(tmp_path / "plan" / "facilities.geojson", "QGIS"):
            messages = process.communicate(HOMES)[1].decode().replace("\\\\", "\\")
    assert process.returncode == 1
    assert_names(messages, "facilities.geojson")
    assert contents(tmp_path) == before


def test_a_virus_scanners_look_is_waited_for(hivesite, tmp_path):
    hivesite.solve()
    with hivesite.start("solve", "-", *TOWN, "-p2", "--out=plan") as process:
        wait_for_stage(process, "reading")
        release = hold(tmp_path / "plan" / "demand.geojson", "backup")
        process.stdin.write(HOMES)
        process.stdin.close()
        wait_for_stage(process, "writing")
        threading.Timer(0.2, release).start()
        messages = process.stderr.read()
    assert process.returncode == 0, messages
    assert summary(tmp_path / "plan")["facilities"] == 2


def test_an_input_and_the_users_other_files_may_be_open(hivesite, tmp_path):
    hivesite.solve()
    (tmp_path / "plan" / "notes.xlsx").write_text("mine")
    with held(tmp_path / "homes.csv", "Excel"), held(tmp_path / "plan" / "notes.xlsx", "Excel"):
        hivesite.solve(facilities=2)
    assert summary(tmp_path / "plan")["facilities"] == 2
