"""Runs the suites that the command line names."""

import importlib
import shlex
import sys

from benches import ENGINE, OUTPUT, BenchError, machine
from benches.bench import Bench
from benches.options import parse_arguments


def run_suite(name: str, bench: Bench) -> None:
    # Imported on demand, so that `check` needs none of the peers' packages.
    suite = importlib.import_module(f"benches.suites.{name.replace('-', '_')}")
    with (OUTPUT / f"{name}.md").open("w", encoding="utf-8") as page:
        for block in suite.run(bench):
            for stream in (sys.stdout, page):
                print(block, end="\n\n", file=stream, flush=True)


def main() -> int:
    suites, options = parse_arguments()
    if not ENGINE.is_file():
        print(f"{ENGINE} is missing; run `make build`", file=sys.stderr)
        return 2
    OUTPUT.mkdir(parents=True, exist_ok=True)
    bench = Bench(options)
    print(f"`make bench BENCH={shlex.quote(shlex.join(sys.argv[1:]))}` on {machine.describe()}\n")
    failed = False
    for name in suites:
        try:
            run_suite(name, bench)
        except BenchError as error:
            print(f"{name}: {error}", file=sys.stderr)
            failed = True
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
