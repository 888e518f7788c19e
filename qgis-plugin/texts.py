"""Writes every text that users see as a file for Qt Linguist.

Translate it, compile it with lrelease into hivesite/i18n/hivesite_<language>.qm, and package again.
"""

from __future__ import annotations

import argparse
import ast
import json
from pathlib import Path
from typing import Iterator
from xml.sax.saxutils import escape

SOURCE = Path(__file__).resolve().parent / "hivesite"


def in_code() -> Iterator[str]:
    for file in sorted(SOURCE.glob("*.py")):
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("tr", "later"):
                text = getattr(node.args[0], "value", None)
                if isinstance(text, str):
                    yield text


def in_description() -> Iterator[str]:
    description = json.loads((SOURCE / "description.json").read_text(encoding="utf-8"))
    for tool in description["tools"]:
        yield from (tool["title"], tool["purpose"], *tool["guide"])
    for option in description["options"]:
        yield from (option["label"], option["help"])
        yield from (label for _, label in option.get("choices", option.get("units", ())))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path, help="the .ts file to write")
    messages = "".join(
        f'<message><source>{escape(text)}</source><translation type="unfinished"/></message>\n'
        for text in dict.fromkeys([*in_description(), *in_code()])
    )
    parser.parse_args().file.write_text(
        '<?xml version="1.0" encoding="utf-8"?>\n<!DOCTYPE TS>\n<TS version="2.1">\n'
        f"<context><name>hivesite</name>\n{messages}</context>\n</TS>\n",
        encoding="utf-8",
    )


if __name__ == "__main__":
    main()
