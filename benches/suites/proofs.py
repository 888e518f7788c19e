"""Time to a proof: default runs against HiGHS alone, and --prove against spopt."""

from collections.abc import Iterator, Sequence

from benches import BenchError
from benches.bench import Bench
from benches.cases import sacramento
from benches.jobs import Job, Run
from benches.peers.highs_cover import HighsCover
from benches.peers.spopt_mclp import Spopt
from benches.tables import mean_seconds, number, seconds, table

HIGHS_LIMIT = 30.0
SPOPT_LIMIT = 300.0
# Facilities, and the radius in kilometres.
SACRAMENTO = [(5, 8), (15, 4), (25, 3), (60, 2)]


def run(bench: Bench) -> Iterator[str]:
    seeds, limit = bench.seeds(3), bench.options.peer_limit
    cases = [sacramento(f"sacramento_{p}_{km}km", p, 1000 * km) for p, km in SACRAMENTO]
    alone = [HighsCover(case, limit or HIGHS_LIMIT) for case in cases]
    yield (
        f"hivesite as a whole process at default settings, {bench.conditions(seeds)}, against the "
        f"solving time of {alone[0].build()} on one core:"
    )
    yield table(compare(bench, alone, "HiGHS", seeds))

    spopt = [Spopt(case, limit or SPOPT_LIMIT) for case in bench.cases(["manhattan_50"])]
    yield f"With `--prove`, against {spopt[0].build()}, building and solving its model:"
    yield table(compare(bench, spopt, "spopt", seeds, "--prove"))


def compare(
    bench: Bench, peers: Sequence[Job], name: str, seeds: range, *settings: str
) -> list[dict[str, str]]:
    rows = []
    for peer, theirs in zip(peers, bench.ledger.run(peers), strict=True):
        ours = bench.solve([peer.case], seeds, *settings)[peer.case]
        check_agreement(peer.case.name, [theirs, *ours])
        proven = sum(own.status == "optimal" for own in ours)
        rows.append(
            {
                "case": peer.case.name,
                f"{name} serves": f"{number(theirs.served)} ({theirs.status})",
                f"{name} seconds": seconds(theirs.seconds),
                "hivesite optimal": f"{proven} of {len(ours)}",
                "hivesite seconds": seconds(mean_seconds(ours)),
                "slowest": seconds(max(own.seconds for own in ours)),
                "times sooner": number(theirs.seconds / mean_seconds(ours), 1),
            }
        )
    return rows


def check_agreement(case: str, runs: Sequence[Run]) -> None:
    """spopt stops within a gap, so only hivesite's own proofs must hold against every plan."""
    most = max(own.served for own in runs)
    if any(own.bound is not None and own.bound < most for own in runs):
        raise BenchError(f"{case}: a bound is below a plan that serves {most}")
