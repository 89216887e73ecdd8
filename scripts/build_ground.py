"""Derives data/ground.bin from Natural Earth. data/README.md gives the sources and the format."""

import argparse
import json
import math
import struct
from collections.abc import Iterator
from itertools import accumulate, pairwise
from pathlib import Path

import shapely
from shapely import Polygon, box
from shapely.affinity import scale, translate
from shapely.geometry.base import BaseGeometry

Ring = list[tuple[float, float]]

# Fine detail starts a degree short of the 55 degrees from which the mask is trusted.
POLAR_LATITUDE = 54
FINE_DEGREES = 0.015
COARSE_DEGREES = 0.12
# An edge this short stays near its parallel when a polar map draws it straight.
LONGEST_EDGE_DEGREES = 1.0
# Land and shelves are drawn at different scales, which leaves slivers between them.
SLIVER_DEGREES = 0.05
# The shelves stop just short of the 180th meridian, which would leave a strip of sea along it.
SEAM_DEGREES = 0.02
MARBLE_UNITS_PER_DEGREE = 120
FULL_SCALE = 32767


def flat_polygon(ring: Ring) -> BaseGeometry:
    """What a ring on the globe encloses, cut at the 180th meridian."""
    steps = ((b[0] - a[0] + 180) % 360 - 180 for a, b in pairwise(ring))
    lons = accumulate(steps, initial=ring[0][0])
    unwrapped = [(lon, lat) for lon, (_, lat) in zip(lons, ring, strict=True)]
    if abs(unwrapped[-1][0] - unwrapped[0][0]) > 180:
        unwrapped += [(unwrapped[-1][0], -90), (unwrapped[0][0], -90)]
    if len(unwrapped) < 4:
        return Polygon()
    whole = Polygon(unwrapped).buffer(0)
    world = box(-180, -90, 180, 90)
    return shapely.union_all([translate(whole, turn) & world for turn in (-360, 0, 360)], grid_size=1e-6)


def read_land(path: Path) -> BaseGeometry:
    topology = json.loads(path.read_text())
    (width, height), (west, south) = topology["transform"]["scale"], topology["transform"]["translate"]

    def arc(index: int) -> Ring:
        deltas = topology["arcs"][index if index >= 0 else ~index]
        xs, ys = (accumulate(axis) for axis in zip(*deltas, strict=True))
        points = [(x * width + west, y * height + south) for x, y in zip(xs, ys, strict=True)]
        return points if index >= 0 else points[::-1]

    polygons = []
    for geometry in topology["objects"]["land"]["geometries"]:
        for rings in geometry["arcs"] if geometry["type"] == "MultiPolygon" else [geometry["arcs"]]:
            parts = [flat_polygon([point for index in ring for point in arc(index)]) for ring in rings]
            outer, *holes = sorted(parts, key=lambda part: -part.area)
            polygons.append(outer - shapely.union_all(holes) if holes else outer)
    return shapely.union_all(polygons)


def marble_rings(path: Path) -> Iterator[Ring]:
    """The outer rings of a version 2 .pn2 file: absolute nodes, each followed by small offsets from it."""
    with path.open("rb") as file:

        def read(layout: str) -> tuple[int, ...]:
            return struct.unpack(">" + layout, file.read(struct.calcsize(">" + layout)))

        version, _, has_colours = read("BI?")
        if version != 2 or has_colours:
            raise SystemExit(f"{path} is not a version 2 .pn2 file without colours")
        outer_ring, group_header = 2, 4
        while file.peek():
            kind, _ = read("BI")
            if kind == group_header:
                read("B")
                continue
            nodes = []
            for _ in range(read("I")[0]):
                lat, lon, offsets = read("hhh")
                nodes.append((lon, lat))
                nodes += [(lon + east, lat + north) for north, east in (read("bb") for _ in range(offsets))]
            if kind == outer_ring:
                yield [(lon / MARBLE_UNITS_PER_DEGREE, lat / MARBLE_UNITS_PER_DEGREE) for lon, lat in nodes]


def polygons_of(shape: BaseGeometry) -> list[Polygon]:
    return [part for part in shapely.get_parts(shape) if isinstance(part, Polygon) and not part.is_empty]


def thinned(shape: BaseGeometry, degrees: float, squeeze: float) -> BaseGeometry:
    """Simplified and without specks. `squeeze` is the length of a degree of longitude over one of latitude."""
    squeezed = scale(shape, squeeze, 1, origin=(0, 0)).simplify(degrees)
    kept = [part for part in polygons_of(squeezed) if part.area > (2 * degrees) ** 2]
    return scale(shapely.union_all(kept), 1 / squeeze, 1, origin=(0, 0))


def encoded(shape: BaseGeometry) -> bytes:
    rings = [ring for part in polygons_of(shape) for ring in (part.exterior, *part.interiors)]
    data = struct.pack("<I", len(rings))
    for ring in rings:
        corners = ring.segmentize(LONGEST_EDGE_DEGREES).coords[:-1]
        data += struct.pack("<I", len(corners))
        for lon, lat in corners:
            snapped = math.copysign(180, lon) if abs(lon) > 180 - SEAM_DEGREES else lon
            data += struct.pack("<hh", round(snapped / 180 * FULL_SCALE), round(lat / 90 * FULL_SCALE))
    return data


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("land", type=Path, help="land-10m.json")
    parser.add_argument("shelves", type=Path, help="ne_50m_antarctic_ice_shelves_polys.pn2")
    parser.add_argument("output", type=Path)
    arguments = parser.parse_args()

    land = read_land(arguments.land)
    temperate = box(-180, -POLAR_LATITUDE, 180, POLAR_LATITUDE)
    coarse = thinned(land, COARSE_DEGREES, 1).buffer(0) & temperate
    fine = thinned(land - temperate, FINE_DEGREES, 0.5)

    shelves = [flat_polygon([*ring, ring[0]]) for ring in marble_rings(arguments.shelves)]
    seams = shapely.union_all(shelves).buffer(SLIVER_DEGREES) & land.buffer(SLIVER_DEGREES, quad_segs=2)
    joined = shapely.union_all([land, seams, *shelves]) & box(-180, -90, 180, -60)
    ice = shapely.union_all([Polygon(part.exterior) for part in polygons_of(joined)])
    arguments.output.write_bytes(encoded(coarse | fine) + encoded(thinned(ice, FINE_DEGREES, 0.5)))


if __name__ == "__main__":
    main()
