"""Plans that pass a best-known value, written out so that anyone can score them again."""

from collections.abc import Iterator

from benches import instance
from benches.bench import Results
from benches.plans import Plan
from benches.tables import number


def passed(results: Results, settings: str) -> Iterator[str]:
    for case, runs in results.items():
        best = max(runs, key=lambda run: run.served)
        if case.reference is not None and best.served > case.reference:
            ids = instance.load(case).ids
            sites = ", ".join(str(ids[site]) for site in sorted(Plan.load(best.plan_file).sites))
            yield (
                f"{case.name}: {number(best.served)} passes {number(case.reference)}, "
                f"with seed {best.seed} and {settings}. Sites: {sites}."
            )
