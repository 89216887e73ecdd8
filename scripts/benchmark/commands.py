"""Whole commands as planners run them, and the readers on long lists."""

import random
from pathlib import Path

from harness import PROGRAM, ROOT, WORK, Cases, fuelcache, generated, measure, result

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
    for command in ("plan", "compare", "suggest"):
        run = fuelcache(command, ROSS, "--json", "-o", "map.kmz")
        plans = run.result.get("alternatives") or run.result.get("suggestions") or [run.result]
        best = min(plans, key=lambda plan: (-plan["served"], plan["total_fuel_lb"]))
        found = f"{best['served']} visits for {best['total_fuel_lb']:,.1f} lb"
        result(f"`{command}` on `ross`, with its map", f"{found}, in {run.seconds:.3f} s and {run.megabytes:.0f} MB")
    runs = [
        fuelcache("compare", with_candidates(seed), "--open", 3, "--json", "-o", "map.kmz") for seed in cases.seeds()
    ]
    proven = sum(it.get("proven_best_set", False) for run in runs for it in run.result["alternatives"])
    times = f"{min(run.seconds for run in runs):.1f} to {max(run.seconds for run in runs):.1f} s"
    result(
        "`compare --open 3`: 5 caches, 50 points, 30 candidates",
        f"{proven} of {len(runs)} sets proven best, in {times}",
    )


def reading(cases: Cases) -> None:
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
        growth = f"{many.seconds / few.seconds:.0f} and {many.megabytes / few.megabytes:.0f} times those of 10,000"
        result(f"Reading 100,000 sites from .{ending}", f"{many.seconds:.1f} s and {many.megabytes:.0f} MB: {growth}")
