"""A generated road network of any size: a jittered grid of streets, with people and candidates."""

import math
import struct
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Whole = NDArray[np.int64]

BLOCK_METRES = 100.0
SOUTH_WEST = np.array([10.0, 45.0])
METRES_A_DEGREE = np.array([78_850.0, 111_130.0])
# The share of blocks that have no street, which leaves dead ends, detours and a few islands.
MISSING = 0.1
ELEMENTS_A_BLOB = 8_000
STRINGS = [b"", b"highway", b"residential"]


@dataclass(frozen=True)
class Grid:
    # Longitude and latitude in ten-millionths of a degree.
    nodes: Whole
    # The two nodes of each edge.
    edges: Whole
    metres: float


def grid(edges: int, rng: np.random.Generator) -> Grid:
    side = math.ceil(math.sqrt(edges / 2 / (1 - MISSING))) + 1
    numbers = np.arange(side * side).reshape(side, side)
    corners = np.column_stack([numbers.ravel() % side, numbers.ravel() // side])
    metres = (corners + rng.uniform(-0.3, 0.3, corners.shape)) * BLOCK_METRES
    nodes = np.rint((SOUTH_WEST + metres / METRES_A_DEGREE) * 1e7).astype(np.int64)
    east = np.column_stack([numbers[:, :-1].ravel(), numbers[:, 1:].ravel()])
    north = np.column_stack([numbers[:-1].ravel(), numbers[1:].ravel()])
    pairs = np.concatenate([east, north])
    kept = np.sort(rng.permutation(len(pairs))[:edges])
    return Grid(nodes, pairs[kept], (side - 1) * BLOCK_METRES)


def write_places(path: Path, count: int, streets: Grid, rng: np.random.Generator) -> None:
    positions = SOUTH_WEST + rng.uniform(0, streets.metres, (count, 2)) / METRES_A_DEGREE
    people = np.ceil(rng.lognormal(4, 1, count))
    rows = np.column_stack([np.arange(1, count + 1), positions, people])
    np.savetxt(path, rows, "%d,%.7f,%.7f,%d", header="id,lon,lat,population", comments="")


def write_geojson(path: Path, streets: Grid) -> None:
    """One feature an edge."""
    feature = (
        '{"type":"Feature","properties":{},"geometry":{"type":"LineString",'
        '"coordinates":[[%.7f,%.7f],[%.7f,%.7f]]}}'
    )
    with path.open("w", encoding="utf-8") as file:
        file.write('{"type":"FeatureCollection","features":[\n')
        for first in range(0, len(streets.edges), ELEMENTS_A_BLOB):
            ends = streets.nodes[streets.edges[first : first + ELEMENTS_A_BLOB]] / 1e7
            lines = (feature % tuple(line) for line in ends.reshape(-1, 4).tolist())
            file.write((",\n" if first else "") + ",\n".join(lines))
        file.write("\n]}\n")


def write_pbf(path: Path, streets: Grid) -> None:
    """One way an edge, in OpenStreetMap's binary format."""
    with path.open("wb") as file:
        file.write(blob(b"OSMHeader", field(4, b"OsmSchema-V0.6") + field(4, b"DenseNodes")))
        strings = field(1, b"".join(field(1, text) for text in STRINGS))
        for group in groups(streets):
            file.write(blob(b"OSMData", strings + field(2, group)))


def groups(streets: Grid) -> Iterator[bytes]:
    for first in range(0, len(streets.nodes), ELEMENTS_A_BLOB):
        lon, lat = streets.nodes[first : first + ELEMENTS_A_BLOB].T.tolist()
        ids = list(range(first + 1, first + 1 + len(lon)))
        yield field(2, field(1, deltas(ids)) + field(8, deltas(lat)) + field(9, deltas(lon)))
    tags = field(2, varint(1)) + field(3, varint(2))
    for first in range(0, len(streets.edges), ELEMENTS_A_BLOB):
        ways = enumerate((streets.edges[first : first + ELEMENTS_A_BLOB] + 1).tolist(), first + 1)
        yield b"".join(field(3, whole(1, at) + tags + field(8, deltas(ends))) for at, ends in ways)


def blob(kind: bytes, content: bytes) -> bytes:
    body = whole(2, len(content)) + field(3, zlib.compress(content, 1))
    header = field(1, kind) + whole(3, len(body))
    return struct.pack(">I", len(header)) + header + body


def field(tag: int, content: bytes) -> bytes:
    return varint(tag << 3 | 2) + varint(len(content)) + content


def whole(tag: int, value: int) -> bytes:
    return varint(tag << 3) + varint(value)


def deltas(values: list[int]) -> bytes:
    steps = (value - before for value, before in zip(values, [0, *values], strict=False))
    return b"".join(varint(step << 1 ^ step >> 63) for step in steps)


def varint(value: int) -> bytes:
    digits = bytearray()
    while value > 0x7F:
        digits.append(value & 0x7F | 0x80)
        value >>= 7
    digits.append(value)
    return bytes(digits)
