"""Every walk within a radius by pyrosm and scipy, from an extract to a table.

Usage: python -m benches.peers.pyrosm_walks EXTRACT POINTS.csv METRES OUT.csv
"""

import sys

import numpy as np
import pandas as pd
from pyrosm import OSM
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import connected_components, dijkstra
from scipy.spatial import KDTree

# Sources searched at a time; scipy returns a dense row for each.
BATCH = 256


def main(extract: str, points_file: str, radius: float, out: str) -> None:
    nodes, edges = OSM(extract).get_network("walking", nodes=True)
    numbers = pd.Index(nodes["id"])
    edges = edges.sort_values("length").drop_duplicates(["u", "v"])
    ends = (numbers.get_indexer(edges["u"]), numbers.get_indexer(edges["v"]))
    graph = csr_matrix((edges["length"], ends), shape=(len(nodes), len(nodes)))
    graph = graph.maximum(graph.T)

    # Points go to the nearest node of the largest component, as is usual with these packages.
    _, components = connected_components(graph, directed=False)
    usable = np.flatnonzero(components == np.bincount(components).argmax())
    points = pd.read_csv(points_file, dtype={"id": str})
    scale = [np.cos(np.radians(points["lat"].mean())), 1.0]
    tree = KDTree(nodes[["lon", "lat"]].to_numpy()[usable] * scale)
    snapped = usable[tree.query(points[["lon", "lat"]].to_numpy() * scale)[1]]

    ids, tables = points["id"].to_numpy(), []
    for first in range(0, len(points), BATCH):
        metres = dijkstra(graph, indices=snapped[first : first + BATCH], limit=radius)[:, snapped]
        site, point = np.nonzero(np.isfinite(metres))
        rows = {"point": ids[point], "site": ids[first + site], "metres": metres[site, point]}
        tables.append(pd.DataFrame(rows))
    pd.concat(tables).round(2).to_csv(out, index=False)


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2], float(sys.argv[3]), sys.argv[4])
