"""Builds the plug-in's two zips: one with the engine inside, and one without.

The official plug-in repository takes no binaries, hence the second.
"""

from __future__ import annotations

import argparse
import configparser
import platform
import subprocess
import sys
import zipfile
from pathlib import Path

SOURCE = Path(__file__).resolve().parent / "hivesite"
ENGINE_LICENCES = sorted(SOURCE.parent.parent.glob("LICENSE-*"))


def plugin_version() -> str:
    metadata = configparser.ConfigParser(interpolation=None)
    metadata.read(SOURCE / "metadata.txt", encoding="utf-8")
    return metadata["general"]["version"]


def platform_name() -> str:
    system = platform.system().lower().replace("darwin", "macos")
    return f"{system}-{platform.machine().lower()}"


def write_zip(path: Path, files: dict[str, Path]) -> None:
    """The same files give the same bytes: no dates, owners or listing order get in."""
    with zipfile.ZipFile(path, "w") as archive:
        for name, file in sorted(files.items()):
            member = zipfile.ZipInfo(f"hivesite/{name}")
            member.external_attr = (0o100755 if name.startswith("bin/hivesite") else 0o100644) << 16
            archive.writestr(member, file.read_bytes(), zipfile.ZIP_DEFLATED)
    print(path)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--engine", type=Path, required=True, help="the built hivesite program")
    parser.add_argument("--out", type=Path, required=True, help="the folder for the zips")
    parser.add_argument("--notices", type=Path, help="licences of what the engine is built from")
    arguments = parser.parse_args()

    version, engine = plugin_version(), arguments.engine.absolute()
    try:
        found = subprocess.check_output([engine, "--version"], text=True).strip()
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"cannot run {engine}: {error}; build it with `make build`")
    if found != f"hivesite {version}":
        sys.exit(f"the engine is {found!r} but metadata.txt says {version}; make them agree")

    patterns = ("*.py", "*.svg", "metadata.txt", "LICENSE")
    plugin = {file.name: file for pattern in patterns for file in SOURCE.glob(pattern)}
    licences = [*ENGINE_LICENCES, *filter(None, [arguments.notices])]
    bundle = {f"bin/{file.name}": file for file in licences}
    bundle["bin/hivesite.exe" if sys.platform == "win32" else "bin/hivesite"] = engine
    arguments.out.mkdir(parents=True, exist_ok=True)
    write_zip(
        arguments.out / f"hivesite-qgis-{version}-{platform_name()}.zip", {**plugin, **bundle}
    )
    write_zip(arguments.out / f"hivesite-qgis-{version}.zip", plugin)


if __name__ == "__main__":
    main()
