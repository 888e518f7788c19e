"""What a suite works with: the chosen cases and seeds, and runs of the program on them."""

from collections.abc import Sequence
from fnmatch import fnmatchcase

from benches import BenchError, generators, machine
from benches.cases import Case, extra_cities, read_table
from benches.engine import Solve
from benches.jobs import Run
from benches.ledger import Ledger
from benches.options import Options

Results = dict[Case, list[Run]]


class Bench:
    def __init__(self, options: Options, ledger: Ledger | None = None) -> None:
        self.options = options
        self.baseline = options.baseline
        self.ledger = ledger or Ledger(options.reuse)
        self.threads = machine.cores() if options.jobs == 1 else 1

    def cases(self, default: Sequence[str]) -> list[Case]:
        """The cases whose name or group matches --cases, or else `default`."""
        patterns = self.options.cases or default

        def chosen(name: str, group: str) -> bool:
            return any(fnmatchcase(name, pattern) or group == pattern for pattern in patterns)

        cases = []
        # The generated cases need no data folder.
        if not set(patterns) <= {generators.GROUP, *generators.CASES}:
            data = self.options.data
            listed = read_table(self.options.table or data / "cases.csv", data) + extra_cities(data)
            cases = [case for case in listed if chosen(case.name, case.group)]
        for name in generators.CASES:
            if chosen(name, generators.GROUP):
                cases.append(generators.generate(name, self.options.size))
        if not cases:
            raise BenchError(f"no case matches {','.join(patterns)}")
        return cases

    def seeds(self, default: int) -> range:
        return range(1, (self.options.seeds or default) + 1)

    def solve(
        self, cases: Sequence[Case], seeds: range, *settings: str, with_memory: bool = False
    ) -> Results:
        """Each case's runs, one a seed."""
        jobs = [
            Solve(case, seed, self.threads, settings, with_memory)
            for case in cases
            for seed in seeds
        ]
        runs = iter(self.ledger.run(jobs, self.options.jobs))
        return {case: [next(runs) for _ in seeds] for case in cases}

    def timed(self, cases: Sequence[Case], seeds: range, *settings: str) -> Results:
        return self.solve(cases, seeds, *time_limit(self.options.time_limit), *settings)

    def to_reference(self, case: Case, seeds: range, with_memory: bool = False) -> list[Run]:
        """Runs that stop on reaching the case's reference, if they do."""
        stop = ("--stop-at", str(case.target()))
        return self.solve([case], seeds, *stop, with_memory=with_memory)[case]

    def conditions(self, seeds: range) -> str:
        """For a table's caption."""
        at_once = f", {self.options.jobs} runs at once" if self.options.jobs > 1 else ""
        return f"{plural(len(seeds), 'seed')}, {plural(self.threads, 'thread')}{at_once}"


def time_limit(seconds: float) -> tuple[str, str]:
    return ("--time-limit", f"{seconds:g}s")


def plural(count: int, noun: str) -> str:
    return f"{count} {noun}" + ("" if count == 1 else "s")
