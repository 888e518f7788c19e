"""Finds the engine, and says what to do when there is none that fits."""

from __future__ import annotations

import configparser
import os
import shutil
import subprocess
from pathlib import Path

from processing.core.ProcessingConfig import ProcessingConfig
from qgis.core import QgsProcessingException

FOLDER = Path(__file__).resolve().parent
ICON = FOLDER / "icon.svg"
BUNDLED = FOLDER / "bin" / ("hivesite.exe" if os.name == "nt" else "hivesite")

SETTING = "HIVESITE_ENGINE"
SETTING_LABEL = "hivesite program"
_SETTING_PLACE = f"Settings > Options > Processing > Providers > hivesite > {SETTING_LABEL}"

# Without this flag, which only Windows has, each run would open a console window.
NO_WINDOW: int = getattr(subprocess, "CREATE_NO_WINDOW", 0)

# Long enough for a virus scanner's first look at the program.
_VERSION_TIMEOUT_SECONDS = 30


def version() -> str:
    """The plug-in's version, which the engine must share."""
    metadata = configparser.ConfigParser(interpolation=None)
    metadata.read(FOLDER / "metadata.txt", encoding="utf-8")
    return metadata["general"]["version"]


def find_engine() -> Path:
    """The program that the setting names, else the copy from the zip, else the one on PATH."""
    chosen = ProcessingConfig.getSetting(SETTING)
    if chosen:
        remedy = f"Choose hivesite {version()} under {_SETTING_PLACE}, or clear that setting."
        return _checked(Path(chosen), remedy)
    remedy = (
        f"Install hivesite-qgis-{version()}-<platform>.zip for your computer, which includes the "
        "program (Plugins > Manage and Install Plugins > Install from ZIP). Or install hivesite "
        f"{version()} yourself, and choose it under {_SETTING_PLACE}."
    )
    if BUNDLED.is_file():
        _restore_run_bit()
        return _checked(BUNDLED, remedy)
    on_path = shutil.which("hivesite")
    if on_path is None:
        raise QgsProcessingException(
            f"The hivesite program, which does the planning, was not found. {remedy}"
        )
    return _checked(Path(on_path), remedy)


def _restore_run_bit() -> None:
    if os.access(BUNDLED, os.X_OK):
        return
    try:
        BUNDLED.chmod(BUNDLED.stat().st_mode | 0o111)
    except OSError as error:
        raise QgsProcessingException(
            f"{BUNDLED} cannot be marked as a program ({error.strerror}). "
            f'Ask its owner to run: chmod +x "{BUNDLED}"'
        ) from None


def _checked(program: Path, remedy: str) -> Path:
    program = program.absolute()
    try:
        answer = subprocess.run(
            [str(program), "--version"],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=_VERSION_TIMEOUT_SECONDS,
            creationflags=NO_WINDOW,
            check=False,
        )
    except OSError as error:
        fault = f"cannot be started ({error.strerror})"
    except subprocess.TimeoutExpired:
        fault = "does not answer"
    else:
        name, _, found = answer.stdout.decode(errors="replace").strip().partition(" ")
        complaint = answer.stderr.decode(errors="replace").strip()
        if name == "hivesite" and found == version():
            return program
        if name == "hivesite":
            fault = f"is version {found}, and this plug-in needs version {version()}"
        elif answer.returncode != 0 and complaint:
            fault = f"cannot be started ({complaint.splitlines()[0]})"
        else:
            fault = "is not the hivesite program"
    raise QgsProcessingException(f"{program} {fault}. {remedy}")
