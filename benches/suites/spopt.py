"""Time and memory to the optimum, against spopt's maximal covering model."""

from collections.abc import Iterator

from benches.bench import Bench
from benches.peers.spopt_mclp import Spopt
from benches.tables import hits, mean_seconds, number, seconds, table

SPOPT_LIMIT = 300.0


def run(bench: Bench) -> Iterator[str]:
    seeds = bench.seeds(5)
    peers = [
        Spopt(case, bench.options.peer_limit or SPOPT_LIMIT)
        for case in bench.cases(["manhattan_50"])
    ]
    rows = []
    for peer, theirs in zip(peers, bench.ledger.run(peers), strict=True):
        ours = bench.to_reference(peer.case, seeds, with_memory=True)
        rows.append(
            {
                "case": peer.case.name,
                "reference": number(peer.case.reference),
                "spopt serves": f"{number(theirs.served)} ({theirs.status})",
                "spopt seconds": seconds(theirs.seconds),
                "spopt MB": number(theirs.peak_mb),
                "hivesite at reference": hits(ours, peer.case.reference),
                "hivesite seconds": seconds(mean_seconds(ours)),
                "hivesite MB": number(max(run.peak_mb or 0 for run in ours)),
                "ratio": number(theirs.seconds / mean_seconds(ours), 1),
            }
        )
    yield (
        f"hivesite as a whole process with `--stop-at`, {bench.conditions(seeds)}, against "
        f"{peers[0].build()}, building and solving its model. spopt's time includes its proof:"
    )
    yield table(rows)
