"""Solves a season of day trips with PyVRP, for so many seconds, and prints the fuel as JSON."""

import csv
import json
import sys
import tomllib
from pathlib import Path

from pyproj import Geod  # type: ignore[import-not-found, unused-ignore]
from pyvrp import Model  # type: ignore[import-not-found, unused-ignore]
from pyvrp.stop import MaxRuntime  # type: ignore[import-not-found, unused-ignore]

path, seconds = Path(sys.argv[1]), float(sys.argv[2])
scenario = tomllib.loads(path.read_text())
plane = scenario["aircraft"]
tanks, reserve, burn, knots, duty = (
    float(plane[key].split()[0]) for key in ("fuel_capacity", "reserve", "burn", "cruise_speed", "max_duty_time")
)
lift = float(plane["max_weight"].split()[0]) - float(plane["base_weight"].split()[0])
usable = min(tanks, lift - float(scenario["payload"].split()[0])) - reserve
# Both distance and time are in metres of flight.
hour = knots * 1852
ground = round(float(scenario["ground_time"].split()[0]) / 60 * hour)

with path.with_suffix(".csv").open() as sites:
    places = [(float(row["lon"]), float(row["lat"])) for row in csv.DictReader(sites)]
model = Model()
nodes = [model.add_location(*place) for place in places]
model.add_depot(nodes[0])
for node in nodes[1:]:
    model.add_client(node, delivery=1, service_duration=ground)
model.add_vehicle_type(
    len(places) // 3,
    capacity=plane["max_points"],
    max_distance=int(usable / burn * hour),
    shift_duration=int(duty * hour),
)
geodesic = Geod(ellps="WGS84")
for start, here in zip(nodes, places, strict=True):
    for end, there in zip(nodes, places, strict=True):
        metres = round(geodesic.inv(*here, *there)[2])
        model.add_edge(start, end, distance=metres, duration=metres)
best = model.solve(MaxRuntime(seconds), seed=1, display=False).best
print(json.dumps({"fuel": best.distance() / hour * burn if best.is_feasible() else None}))
