"""Builds the plug-in's two zips: one with the engine inside, and one without.

The official plug-in repository takes no binaries, hence the second.
"""

from __future__ import annotations

import argparse
import configparser
import io
import platform
import subprocess
import sys
import zipfile
from pathlib import Path

SOURCE = Path(__file__).resolve().parent / "hivesite"
ENGINE_LICENCES = sorted(SOURCE.parent.parent.glob("LICENSE-*"))


# The official repository wants these in metadata.txt. They are the publisher's to give.
CONTACTS = {
    "email": "the maintainer's address",
    "tracker": "where faults are reported",
    "repository": "where the source is",
    "homepage": "the plug-in's page (default: the repository)",
}


def read_metadata() -> configparser.ConfigParser:
    metadata = configparser.ConfigParser(interpolation=None)
    metadata.optionxform = str  # type: ignore[assignment,method-assign]
    metadata.read(SOURCE / "metadata.txt", encoding="utf-8")
    return metadata


def metadata_with(contacts: dict[str, str]) -> bytes:
    metadata, text = read_metadata(), io.StringIO()
    metadata["general"].update(contacts)
    metadata.write(text, space_around_delimiters=False)
    return text.getvalue().encode()


def platform_name() -> str:
    system = platform.system().lower().replace("darwin", "macos")
    return f"{system}-{platform.machine().lower().replace('amd64', 'x86_64')}"


def write_zip(path: Path, files: dict[str, bytes]) -> None:
    """The same files give the same bytes: no dates, owners or listing order get in."""
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in sorted(files.items()):
            member = zipfile.ZipInfo(f"hivesite/{name}")
            member.external_attr = (0o100755 if name.startswith("bin/hivesite") else 0o100644) << 16
            archive.writestr(member, content, zipfile.ZIP_DEFLATED)
    print(path)


def check_version(engine: Path, version: str) -> None:
    try:
        found = subprocess.check_output([engine, "--version"], text=True).strip()
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"cannot run {engine}: {error}; build it with `make build`")
    if found != f"hivesite {version}":
        sys.exit(f"the engine is {found!r} but metadata.txt says {version}; make them agree")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--engine", type=Path, required=True, help="the built hivesite program")
    parser.add_argument("--out", type=Path, required=True, help="the folder for the zips")
    parser.add_argument("--notices", type=Path, help="licences of what the engine is built from")
    parser.add_argument("--platform", default=platform_name(), help="what the engine is built for")
    for name, meaning in CONTACTS.items():
        parser.add_argument(f"--{name}", help=meaning)
    arguments = parser.parse_args()
    arguments.homepage = arguments.homepage or arguments.repository

    version, engine = read_metadata()["general"]["version"], arguments.engine.absolute()
    if not engine.is_file():
        sys.exit(f"there is no {engine}; build it first")
    if arguments.platform == platform_name():
        check_version(engine, version)

    patterns = ("*.py", "*.svg", "description.json", "LICENSE", "i18n/*.qm")
    files = (file for pattern in patterns for file in SOURCE.glob(pattern))
    plugin = {file.relative_to(SOURCE).as_posix(): file.read_bytes() for file in files}
    contacts = {name: getattr(arguments, name) for name in CONTACTS if getattr(arguments, name)}
    plugin["metadata.txt"] = metadata_with(contacts)
    licences = [*ENGINE_LICENCES, *filter(None, [arguments.notices])]
    bundle = {f"bin/{file.name}": file.read_bytes() for file in licences}
    suffix = ".exe" if arguments.platform.startswith("windows") else ""
    bundle[f"bin/hivesite{suffix}"] = engine.read_bytes()

    arguments.out.mkdir(parents=True, exist_ok=True)
    stem = arguments.out / f"hivesite-qgis-{version}"
    write_zip(Path(f"{stem}-{arguments.platform}.zip"), {**plugin, **bundle})
    write_zip(Path(f"{stem}.zip"), plugin)
    if len(contacts) < len(CONTACTS):
        needs = "--email, --tracker and --repository"
        print(f"For the official plug-in repository, give {needs} too.", file=sys.stderr)


if __name__ == "__main__":
    main()
