"""Packs a built program with its manual, completions, samples and licences."""

import argparse
import platform
import shutil
import subprocess
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
FILES = ["README.md", "LICENSE-MIT", "LICENSE-APACHE"]
FOLDERS = ["docs", "samples"]


def lay_out(folder: Path, engine: Path, notices: Path) -> None:
    folder.mkdir()
    for file in [engine, notices, *(ROOT / name for name in FILES)]:
        shutil.copy(file, folder)
    for name in FOLDERS:
        shutil.copytree(ROOT / name, folder / name)
    subprocess.run([engine, "manual", folder], check=True)


def pack(engine: Path, notices: Path, out: Path) -> str:
    version = subprocess.check_output([engine, "--version"], text=True).split()[1]
    system = platform.system().lower().replace("darwin", "macos")
    name = f"hivesite-{version}-{system}-{platform.machine().lower()}"
    out.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as staging:
        lay_out(Path(staging, name), engine, notices)
        kind = "zip" if system == "windows" else "gztar"
        return shutil.make_archive(str(out / name), kind, staging, name, owner="root", group="root")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--engine", type=Path, required=True, help="the built program")
    parser.add_argument("--notices", type=Path, required=True, help="from scripts/notices.py")
    parser.add_argument("--out", type=Path, required=True, help="the folder for the archive")
    arguments = parser.parse_args()
    print(pack(arguments.engine.resolve(), arguments.notices, arguments.out))
