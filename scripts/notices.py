"""Writes the notices that must travel with a built program: those of all that is linked into it."""

import argparse
import json
import re
import shutil
import subprocess
import tarfile
import textwrap
from collections import defaultdict
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
LICENCE_FILE = re.compile(r"(un)?licen[cs]e|copying|copyright|notice", re.IGNORECASE)
COPYRIGHT_LINE = re.compile(r"^[ */#]*(Copyright \(c\) .*?)[ */]*$", re.IGNORECASE | re.MULTILINE)
TEMPLATES = {
    "MIT": ROOT / "LICENSE-MIT",
    "BSD-2-Clause": ROOT / "scripts/licences/BSD-2-Clause.txt",
}
WIDTH = 80

INTRODUCTION = "hivesite contains the following work of others, under the terms given with each."
PROJ_PARTS = (
    "A few of PROJ's source files are under the Apache License 2.0, which is in LICENSE-APACHE. "
    "PROJ's database holds the EPSG Geodetic Parameter Dataset, which is owned by the "
    "International Association of Oil & Gas Producers (IOGP) and subject to its terms of use, and "
    "definitions from Esri, IGN France and others. PROJ's sources name these copyright holders:"
)
# What HiGHS compiles in from its folder extern/. The rest serves its own command and tests, zipped
# files and a separate library, none of which is linked.
HIGHS_PARTS = {"pdqsort": "extern/pdqsort/license.txt"}
HIGHS_HOLDERS = "Its parts IPX and BASICLU are Copyright (c) 2016-2019 ERGO-Code."
SYSTEM_PARTS = {
    "SQLite": "SQLite is in the public domain.",
    "The Rust standard library": "Copyright The Rust Project Contributors. MIT OR Apache-2.0.",
}
MINGW_PARTS = (
    "The runtime libraries of GCC (libgcc, libstdc++) are under the GPL 3 with the GCC Runtime "
    "Library Exception, which sets no terms for this program. The runtime of MinGW-w64, with its "
    "winpthreads, is under these:"
)
# Under the compiler's prefix: where Debian, and where MSYS2, Fedora and Arch keep those terms.
MINGW_TERMS = [
    "share/doc/mingw-w64-common/copyright",
    "share/licenses/crt/*",
    "share/licenses/mingw*-crt/*",
    "share/licenses/*winpthreads/*",
]


def cargo(*arguments: str) -> str:
    return subprocess.check_output(["cargo", *arguments], cwd=ROOT, encoding="utf-8")


def linked_crates(target: str) -> list[dict[str, Any]]:
    """Cargo's metadata of each crate in the program; macros and build tools are not in it."""
    edges = "--edges=normal,no-proc-macro"
    tree = cargo("tree", "--locked", edges, "--prefix=none", f"--target={target}")
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()[1:]}
    metadata = cargo("metadata", "--locked", "--format-version=1", "--filter-platform", target)
    packages = json.loads(metadata)["packages"]
    return [crate for crate in packages if (crate["name"], f"v{crate['version']}") in linked]


def licence_texts(crate: dict[str, Any]) -> list[str]:
    folder = Path(crate["manifest_path"]).parent
    files = [file for file in sorted(folder.iterdir()) if LICENCE_FILE.match(file.name)]
    if texts := [file.read_text(encoding="utf-8") for file in files if file.is_file()]:
        return texts
    # Some crates name their licence but ship no copy of it.
    authors = ", ".join(re.sub(r" *<.*>", "", author) for author in crate["authors"])
    holder = f"Copyright {authors or 'the authors of ' + crate['name']}"
    offered = re.split(r" OR |/", crate["license"] or "")
    for licence, template in TEMPLATES.items():
        if licence in offered:
            return [COPYRIGHT_LINE.sub(holder, template.read_text(encoding="utf-8"))]
    if "Apache-2.0" in offered:
        return [f"{holder}\n\nUnder the Apache License 2.0, which is in LICENSE-APACHE."]
    raise SystemExit(f"{crate['name']} ships no licence text; add its terms to {__file__}")


def proj_notice(proj_sys: dict[str, Any]) -> tuple[str, str]:
    """The title and notice of the copy of PROJ that the proj-sys crate compiles."""
    (source,) = Path(proj_sys["manifest_path"]).parent.glob("PROJSRC/proj-*.tar.gz")
    texts = {}
    with tarfile.open(source) as archive:
        for member in archive:
            name = member.name.partition("/")[2]
            is_wanted = name == "COPYING" or name.startswith(("src/", "include/"))
            if is_wanted and (file := archive.extractfile(member)):
                texts[name] = file.read().decode(errors="replace")
    holders = sorted({line for text in texts.values() for line in COPYRIGHT_LINE.findall(text)})
    notice = [texts["COPYING"].strip(), textwrap.fill(PROJ_PARTS, WIDTH), "\n".join(holders)]
    return source.name.removesuffix(".tar.gz").replace("proj-", "PROJ "), "\n\n".join(notice)


def highs_notices(highs_sys: dict[str, Any]) -> list[tuple[str, str]]:
    """The titles and notices of the copy of HiGHS that the highs-sys crate compiles."""
    source = Path(highs_sys["manifest_path"]).parent / "HiGHS"
    version = ".".join(re.findall(r"HIGHS_\w+=(\d+)", (source / "Version.txt").read_text("utf-8")))
    files = {f"HiGHS {version}": "LICENSE.txt"}
    files |= {f"{name}, which is part of HiGHS": file for name, file in HIGHS_PARTS.items()}
    texts = {title: (source / file).read_text("utf-8").strip() for title, file in files.items()}
    texts[f"HiGHS {version}"] += "\n\n" + textwrap.fill(HIGHS_HOLDERS, WIDTH)
    return list(texts.items())


def mingw_notice() -> tuple[str, str]:
    prefix = Path(shutil.which("x86_64-w64-mingw32-gcc") or "").resolve().parent.parent
    files = [file for pattern in MINGW_TERMS for file in sorted(prefix.glob(pattern))]
    if not files:
        raise SystemExit(f"MinGW-w64's licence is not under {prefix}; add its place to {__file__}")
    terms = [file.read_text(encoding="utf-8", errors="replace").strip() for file in files]
    return "MinGW-w64 and GCC", "\n\n".join([textwrap.fill(MINGW_PARTS, WIDTH), *terms])


def notices(target: str) -> str:
    crates = linked_crates(target)
    by_name = {crate["name"]: crate for crate in crates}
    sections = [proj_notice(by_name["proj-sys"]), *highs_notices(by_name["highs-sys"])]
    sections += SYSTEM_PARTS.items()
    if target.endswith("windows-gnu"):
        sections.append(mingw_notice())
    # Most crates share a few texts, so each text is given once, under all that use it.
    users = defaultdict(list)
    for crate in crates:
        for text in licence_texts(crate):
            users[text.strip("\n")].append(f"{crate['name']} {crate['version']}")
    sections += [(", ".join(names), text) for text, names in users.items()]
    rule = "=" * WIDTH
    blocks = [
        f"{rule}\n{textwrap.fill(title, WIDTH)}\n{rule}\n\n{text}" for title, text in sections
    ]
    return "\n\n".join([INTRODUCTION, *blocks]) + "\n"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("out", type=Path, help="the file to write")
    host = re.findall(r"host: (\S+)", cargo("--version", "--verbose"))[0]
    parser.add_argument("--target", default=host, help="the program's Rust target")
    arguments = parser.parse_args()
    arguments.out.write_text(notices(arguments.target), encoding="utf-8")
