"""Whole commands as planners run them, and the readers on long lists."""

import random
from pathlib import Path

from harness import PROGRAM, ROOT, WORK, fuelcache, generated, measure, row, table
from solver import Cases

ROSS = ROOT / "samples/ross/scenario.toml"
EXISTING_CACHES = 5


def with_candidates(seed: int) -> Path:
    """50 points and 35 caches, of which all but the first few become candidates."""
    [scenario] = generated(50, 35, seed, 1)
    sites = scenario.with_suffix(".csv")
    *existing, rest = sites.read_text().split(",cache,", EXISTING_CACHES)
    sites.write_text(",cache,".join([*existing, rest.replace(",cache,", ",candidate,")]))
    return scenario


def commands(cases: Cases) -> None:
    table("Commands, with their maps", "Command", "Process", "Memory", "Result")
    for command in ("plan", "compare", "suggest"):
        run = fuelcache(command, ROSS, "--json", "-o", "map.kmz")
        plans = run.result.get("alternatives") or run.result.get("suggestions") or [run.result]
        best = min(plans, key=lambda plan: (-plan["served"], plan["total_fuel_lb"]))
        result = f"{best['served']} visits for {best['total_fuel_lb']:,.1f} lb"
        row(f"`{command}` on Ross", f"{run.seconds:.3f} s", f"{run.megabytes:.0f} MB", result)
    for seed in range(cases.seed, cases.seed + cases.trials):
        run = fuelcache("compare", with_candidates(seed), "--open", 3, "--json", "-o", "map.kmz")
        [best] = (it for it in run.result["alternatives"] if it["kind"] == "best_set")
        result = "the set is proven best" if best["proven_best_set"] else "the set is not proven best"
        label = f"`compare --open 3`: 5 caches, 50 points, 30 candidates, seed {seed}"
        row(label, f"{run.seconds:.1f} s", f"{run.megabytes:.0f} MB", result)


def reading(cases: Cases) -> None:
    table("Reading a site list, and writing it as CSV", "Format", "10,000 rows", "100,000 rows", "Time", "Memory")
    chance = random.Random(cases.seed)
    counts = (10_000, 100_000)
    for count in counts:
        with (WORK / f"{count}.csv").open("w") as table_file, (WORK / f"{count}.geojson").open("w") as features:
            table_file.write("name,lat,lon\n")
            features.write('{"type": "FeatureCollection", "features": [')
            for number in range(count):
                lat, lon = round(chance.uniform(-85, -70), 5), round(chance.uniform(-180, 180), 5)
                table_file.write(f"Site {number},{lat},{lon}\n")
                point = f'"geometry": {{"type": "Point", "coordinates": [{lon}, {lat}]}}'
                features.write(
                    f'{"," * (number > 0)}{{"type": "Feature", "properties": {{"name": "{number}"}}, {point}}}'
                )
            features.write("]}")
        measure(PROGRAM, "sites", f"{count}.csv", "-o", f"{count}.kmz", "-o", f"{count}.gpx")
    for ending in ("csv", "kmz", "gpx", "geojson"):
        few, many = (fuelcache("sites", f"{count}.{ending}", "-o", "copy.csv") for count in counts)
        costs = (f"{run.seconds:.2f} s, {run.megabytes:.0f} MB" for run in (few, many))
        row(ending, *costs, f"x {many.seconds / few.seconds:.1f}", f"x {many.megabytes / few.megabytes:.1f}")
