"""Packs a built program with its manual, completions, samples and licences."""

import argparse
import platform
import shutil
import subprocess
import tempfile
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
FILES = ["README.md", "LICENSE-MIT", "LICENSE-APACHE"]
FOLDERS = ["docs", "samples"]


def this_platform() -> str:
    system = platform.system().lower().replace("darwin", "macos")
    return f"{system}-{platform.machine().lower().replace('amd64', 'x86_64')}"


def lay_out(folder: Path, engine: Path, notices: Path) -> None:
    folder.mkdir()
    for file in [engine, notices, *(ROOT / name for name in FILES)]:
        shutil.copy(file, folder)
    for name in FOLDERS:
        shutil.copytree(ROOT / name, folder / name)


def pack(engine: Path, notices: Path, out: Path, made_for: str) -> str:
    manifest = tomllib.loads((ROOT / "Cargo.toml").read_text(encoding="utf-8"))
    name = f"hivesite-{manifest['package']['version']}-{made_for}"
    out.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as staging:
        lay_out(Path(staging, name), engine, notices)
        # Only the program can write its man pages and completions.
        if made_for == this_platform():
            subprocess.run([engine, "manual", Path(staging, name)], check=True)
        kind = "zip" if made_for.startswith("windows") else "gztar"
        return shutil.make_archive(str(out / name), kind, staging, name, owner="root", group="root")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--engine", type=Path, required=True, help="the built program")
    parser.add_argument("--notices", type=Path, required=True, help="from scripts/notices.py")
    parser.add_argument("--out", type=Path, required=True, help="the folder for the archive")
    parser.add_argument("--platform", default=this_platform(), help="such as windows-x86_64")
    arguments = parser.parse_args()
    print(pack(arguments.engine.resolve(), arguments.notices, arguments.out, arguments.platform))
