"""The plug-in's code that finds, starts, reads and stops the engine. That part needs no QGIS."""

import ctypes
import importlib
import importlib.util
import os
import shutil
import subprocess
import sys
import threading
import uuid
import winreg
from contextlib import closing
from ctypes import wintypes
from types import SimpleNamespace

import pytest
from town import HOMES, LONG_SEARCH, TOWN


def load(folder):
    """Under a name of its own, because both zips hold the same package."""
    name = f"hivesite_{uuid.uuid4().hex}"
    spec = importlib.util.spec_from_file_location(name, folder / "__init__.py")
    sys.modules[name] = importlib.util.module_from_spec(spec)
    parts = ("engine", "installation", "plan")
    return SimpleNamespace(**{part: importlib.import_module(f"{name}.{part}") for part in parts})


@pytest.fixture(scope="module")
def plugin(unzip):
    return load(unzip("hivesite-qgis-{}-windows-x86_64.zip"))


@pytest.fixture(scope="module")
def without_engine(unzip):
    return load(unzip("hivesite-qgis-{}.zip")).installation


@pytest.fixture
def osgeo4w(monkeypatch, tmp_path):
    """A user who has installed nothing, in a QGIS whose launcher has reset PATH.

    Yields the key that stands for that user's part of the registry.
    """
    monkeypatch.setenv("PATH", os.path.expandvars(r"C:\OSGeo4W\bin;%SystemRoot%\system32"))
    monkeypatch.delenv("CARGO_HOME", raising=False)
    for variable in ("USERPROFILE", "LOCALAPPDATA", "ProgramFiles"):
        monkeypatch.setenv(variable, str(tmp_path / variable))
    override = ctypes.windll.advapi32.RegOverridePredefKey
    override.argtypes = [wintypes.HKEY, wintypes.HKEY]
    name = rf"Software\hivesite-test-{uuid.uuid4().hex}"
    with winreg.CreateKey(winreg.HKEY_CURRENT_USER, name) as user:
        with winreg.CreateKey(user, "Environment") as environment:
            assert override(winreg.HKEY_CURRENT_USER, user.handle) == 0
            yield environment
            override(winreg.HKEY_CURRENT_USER, None)
        winreg.DeleteKey(user, "Environment")
    winreg.DeleteKey(winreg.HKEY_CURRENT_USER, name)


def install(program, folder):
    folder.mkdir(parents=True)
    shutil.copy(program, folder)
    return folder / program.name


def run(plugin, arguments, folder, on_event=lambda event: None, cancel=None, stop=None):
    command = [str(plugin.installation.find_engine()), *arguments, "--out=plan"]
    cancel, stop = cancel or threading.Event(), stop or threading.Event()
    plugin.engine.run(command, folder, on_event, cancel.is_set, stop)


def once_searching(flag):
    return lambda event: event.get("stage") == "searching" and flag.set()


def test_the_zip_has_its_engine_and_notices(plugin, program, osgeo4w):
    engine = plugin.installation.find_engine()
    assert engine.parent == plugin.installation.FOLDER / "bin"
    for folder in (engine.parent, program.parent):
        notices = (folder / "THIRD-PARTY-NOTICES.txt").read_text(encoding="utf-8")
        assert all(part in notices for part in ("PROJ", "MinGW-w64", "windows-sys", "osmpbf"))


@pytest.mark.parametrize(
    "place", ["USERPROFILE/.cargo/bin", "LOCALAPPDATA/Programs/hivesite", "ProgramFiles/hivesite"]
)
def test_an_engine_is_found_in_the_usual_places(without_engine, program, osgeo4w, tmp_path, place):
    installed = install(program, tmp_path / place)
    assert without_engine.find_engine() == installed


def test_an_engine_is_found_on_the_path_that_osgeo4w_hides(
    without_engine, program, osgeo4w, tmp_path
):
    installed = install(program, tmp_path / "USERPROFILE" / "Mes outils é")
    path = r'Q:\gone;;"%USERPROFILE%\Mes outils é"'
    winreg.SetValueEx(osgeo4w, "Path", 0, winreg.REG_EXPAND_SZ, path)
    assert without_engine.find_engine() == installed


def test_without_an_engine_the_message_says_where_it_looked(without_engine, osgeo4w, tmp_path):
    with pytest.raises(without_engine.EngineError, match="was not found") as raised:
        without_engine.find_engine()
    for folder in (r"C:\OSGeo4W\bin", tmp_path / "USERPROFILE" / ".cargo" / "bin"):
        assert str(folder) in str(raised.value)


def test_a_file_that_is_no_windows_program_is_named(without_engine, tmp_path):
    (tmp_path / "hivesite.exe").write_bytes(b"MZ, and then the download broke off")
    with pytest.raises(without_engine.EngineError, match=r"hivesite\.exe (cannot be|is not)"):
        without_engine.find_engine(str(tmp_path / "hivesite.exe"))


def test_a_plan_is_made_and_read(plugin, tmp_path):
    folder, events = tmp_path / "Київ temp", []
    folder.mkdir()
    (folder / "homes.csv").write_bytes(HOMES.replace(b"a,", "Åre 北,".encode()))
    run(plugin, ["solve", "homes.csv", *TOWN, "-p2"], folder, events.append)
    assert {"reading", "writing"} <= {event.get("stage") for event in events}
    with closing(plugin.plan.PlanFolder(folder / "plan")) as plan:
        assert plan.summary["served_demand"] == 135
        served = {line["properties"]["demand_id"] for line in plan.features("allocations")}
        assert served == {"Åre 北", "b", "c", "d"}
        # Cancel leaves a layer half read.
        half_read = plan.features("allocations")
        next(half_read)
    shutil.rmtree(folder)


def test_a_refusal_reaches_the_user_in_any_letters(plugin, tmp_path):
    with pytest.raises(plugin.installation.EngineError, match=r"Київ\.csv"):
        run(plugin, ["solve", "Київ.csv", *TOWN, "-p2"], tmp_path)


def test_stop_keeps_the_best_plan_so_far(plugin, tmp_path):
    stop = threading.Event()
    run(plugin, LONG_SEARCH, tmp_path, once_searching(stop), stop=stop)
    summary = plugin.plan.PlanFolder(tmp_path / "plan").summary
    assert summary["status"] == "interrupted"
    assert summary["served_demand"] > 0


def test_cancel_leaves_no_process_and_no_open_file(plugin, tmp_path, monkeypatch):
    started, start = [], subprocess.Popen

    def start_and_note(*arguments, **options):
        started.append(start(*arguments, **options))
        return started[-1]

    monkeypatch.setattr(subprocess, "Popen", start_and_note)
    folder, cancel = tmp_path / "work", threading.Event()
    folder.mkdir()
    with pytest.raises(plugin.engine.Cancelled):
        run(plugin, LONG_SEARCH, folder, once_searching(cancel), cancel=cancel)
    assert started
    assert all(process.poll() is not None for process in started)
    # Windows removes only a folder that is empty, and that no process is in.
    folder.rmdir()
