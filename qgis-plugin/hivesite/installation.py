"""Finds the engine, and says what to do when there is none that fits. It needs no QGIS."""

from __future__ import annotations

import configparser
import os
import subprocess  # The engine is a separate program.  # nosec B404
import sys
from pathlib import Path

from .words import later, tr

PROGRAM = "hivesite.exe" if os.name == "nt" else "hivesite"
FOLDER = Path(__file__).resolve().parent
ICON = FOLDER / "icon.svg"
BUNDLED = FOLDER / "bin" / PROGRAM

SETTING = "HIVESITE_ENGINE"
SETTING_LABEL = later("hivesite program")

# Without this flag, which only Windows has, each run would open a console window.
NO_WINDOW: int = getattr(subprocess, "CREATE_NO_WINDOW", 0)

# Long enough for a virus scanner's first look at the program.
_VERSION_TIMEOUT_SECONDS = 30


class EngineError(Exception):
    """The engine is missing or made no plan. The message is for the user."""


def version() -> str:
    """The plug-in's version, which the engine must share."""
    metadata = configparser.ConfigParser(interpolation=None)
    metadata.read(FOLDER / "metadata.txt", encoding="utf-8")
    return metadata["general"]["version"]


def find_engine(chosen: str = "") -> Path:
    """The chosen program, else the copy from the zip, else the first in `folders` that fits."""
    setting = tr("Settings > Options > Processing > Providers > hivesite > hivesite program")
    remedy = tr(
        "Install hivesite-qgis-{version}-<platform>.zip for your computer, which includes the "
        "program (Plugins > Manage and Install Plugins > Install from ZIP). Or install hivesite "
        "{version} yourself, and choose it under {setting}."
    )
    if chosen:
        programs = [Path(chosen).absolute()]
        remedy = tr("Choose hivesite {version} under {setting}, or clear that setting.")
    elif BUNDLED.is_file():
        _restore_run_bit()
        programs = [BUNDLED]
    else:
        programs = [folder / PROGRAM for folder in folders() if os.path.isfile(folder / PROGRAM)]
    faults = []
    for program in programs:
        fault = _fault(program)
        if fault is None:
            return program
        faults.append(fault)
    remedy = remedy.format(version=version(), setting=setting)
    if faults:
        raise EngineError(" ".join([*faults, remedy]))
    raise EngineError(
        tr(
            "The hivesite program, which does the planning, was not found. {remedy}\n"
            "These folders were searched: {folders}"
        ).format(remedy=remedy, folders="; ".join(map(str, [BUNDLED.parent, *folders()])))
    )


def folders() -> list[Path]:
    """PATH and the usual places. OSGeo4W and the macOS Dock start QGIS without the user's PATH."""
    places = [*os.get_exec_path(), *_path_in_registry(), "${CARGO_HOME}/bin", "~/.cargo/bin"]
    if os.name == "nt":
        places += ["%LOCALAPPDATA%/Programs/hivesite", "%ProgramFiles%/hivesite"]
    else:
        places += ["~/.local/bin", "/usr/local/bin", "/opt/homebrew/bin"]
    paths = (Path(os.path.expanduser(os.path.expandvars(place.strip('"')))) for place in places)
    # What is not absolute names a variable that is not set, or depends on the current folder.
    return list(dict.fromkeys(path for path in paths if path.is_absolute()))


def _path_in_registry() -> list[str]:
    """The PATH that a new command window would get."""
    places: list[str] = []
    if sys.platform == "win32":
        import winreg

        machine = r"SYSTEM\CurrentControlSet\Control\Session Manager\Environment"
        keys = ((winreg.HKEY_CURRENT_USER, "Environment"), (winreg.HKEY_LOCAL_MACHINE, machine))
        for root, name in keys:
            try:
                with winreg.OpenKey(root, name) as key:
                    places += str(winreg.QueryValueEx(key, "Path")[0]).split(os.pathsep)
            except OSError:
                continue
    return places


def _restore_run_bit() -> None:
    if os.access(BUNDLED, os.X_OK):
        return
    try:
        BUNDLED.chmod(BUNDLED.stat().st_mode | 0o111)
    except OSError as error:
        raise EngineError(
            tr(
                "{program} cannot be marked as a program ({cause}). "
                'Ask its owner to run: chmod +x "{program}"'
            ).format(program=BUNDLED, cause=error.strerror)
        ) from None


def _fault(program: Path) -> str | None:
    cannot_start = tr("{program} cannot be started ({cause}).")
    try:
        answer = subprocess.run(  # A list of arguments, and no shell.  # nosec B603
            [str(program), "--version"],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=_VERSION_TIMEOUT_SECONDS,
            creationflags=NO_WINDOW,
            check=False,
        )
    except OSError as error:
        return cannot_start.format(program=program, cause=error.strerror)
    except subprocess.TimeoutExpired:
        return tr("{program} does not answer.").format(program=program)
    name, _, found = answer.stdout.decode(errors="replace").strip().partition(" ")
    complaint = answer.stderr.decode(errors="replace").strip()
    if name == "hivesite" and found == version():
        return None
    if name == "hivesite":
        wrong = tr("{program} is version {found}, and this plug-in needs version {version}.")
        return wrong.format(program=program, found=found, version=version())
    if answer.returncode != 0 and complaint:
        return cannot_start.format(program=program, cause=complaint.splitlines()[0])
    return tr("{program} is not the hivesite program.").format(program=program)
