"""Standard input and output, and Ctrl-C."""

import json
import subprocess
import sys

import pytest
from town import HOMES, LONG_SEARCH, TOWN, summary, wait_for_stage

# A process can only press keys in its own console, so this one joins that of the program.
PRESS = """
import ctypes, sys
windows, process, CTRL_C = ctypes.windll.kernel32, int(sys.argv[1]), 0
windows.FreeConsole()
assert windows.AttachConsole(process) and windows.SetConsoleCtrlHandler(None, True)
assert windows.GenerateConsoleCtrlEvent(CTRL_C, 0)
"""


def interrupt(hivesite, arguments, stage):
    with hivesite.start(*arguments, creationflags=subprocess.CREATE_NO_WINDOW) as process:
        try:
            wait_for_stage(process, stage)
            subprocess.run([sys.executable, "-c", PRESS, str(process.pid)], check=True)
            messages = process.stderr.read()
            assert process.wait() == 130, messages
        finally:
            process.kill()


def test_ctrl_c_keeps_the_best_plan_so_far(hivesite, tmp_path):
    interrupt(hivesite, [*LONG_SEARCH, "--out=plan"], "searching")
    assert summary(tmp_path / "plan")["status"] == "interrupted"
    assert summary(tmp_path / "plan")["served_demand"] > 0


def test_before_the_search_there_is_nothing_to_write(hivesite, tmp_path):
    interrupt(hivesite, ["solve", "-", *TOWN, "-p1", "--out=plan"], "reading")
    assert not (tmp_path / "plan").exists()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_standard_input_and_output_are_bytes(hivesite, encoding):
    # In UTF-16 these hold the bytes of CR LF and Ctrl-Z, which a stream in text mode would act on.
    name = "Å\u0a0d\u041a北"
    homes = HOMES.decode().replace("a,", f"{name},").encode(encoding)
    out = hivesite.run("solve", "-", *TOWN, "-p2", stdin=homes).stdout
    assert json.loads(out)["summary"]["served_demand"] == 135
    assert f'"demand_id":"{name}"'.encode() in out
    assert b"\r" not in out


def test_a_file_on_standard_input_is_known_for_an_input(hivesite, tmp_path):
    hivesite.solve()
    command = [hivesite.program, "solve", "-", *TOWN, "-p1", "--out=plan"]
    with (tmp_path / "plan" / "demand.geojson").open("rb") as demand:
        done = subprocess.run(command, cwd=tmp_path, stdin=demand, capture_output=True)
    assert (done.returncode, b"is an input of this run" in done.stderr) == (2, True)


def test_nul_is_empty_input(hivesite):
    command = [hivesite.program, "solve", "-", *TOWN, "-p1", "--out=plan"]
    done = subprocess.run(
        command, cwd=hivesite.folder, stdin=subprocess.DEVNULL, capture_output=True
    )
    assert (done.returncode, b"empty" in done.stderr) == (2, True)
