"""What must hold at the edges: one key beyond the paper's, one core, the largest fleet, and beside an earlier release."""

import os
from pathlib import Path
from statistics import geometric_mean

import seasons
from harness import PROGRAM, ROOT, Cases, Measured, measure, plan, result
from wider import PENINSULA, excess, is_proven


def opened_drum(cases: Cases) -> None:
    for points, caches in ((200, 10), (1000, 10), (5000, 100)):
        [plain] = Cases(cases.seed, 1).of_size(points, caches)
        above = excess(plan(seasons.with_opened_drum(plain), 10), plan(plain, 10))
        result(f"{points:,} points, {caches} caches, 0.01 lb in an opened drum", f"{above:+.3%} beside no such drum")


def one_core(_: Cases) -> None:
    os.environ["RAYON_NUM_THREADS"] = "1"
    run = plan(PENINSULA, 10)
    del os.environ["RAYON_NUM_THREADS"]
    found = f"{run.result['total_fuel_lb']:,.1f} lb, {run.result['status']}, in {run.seconds:.1f} s"
    result("`peninsula` on one core", found)


def largest_fleet(cases: Cases) -> None:
    run = plan(seasons.largest_fleet(cases.seed), 2)
    found = f"ends in {run.seconds:.1f} s and {run.megabytes:.0f} MB, with {run.result['served']:,} served"
    result("5,000 points, 100 caches, 20 aircraft, a limit of 2 s", found)


def largest_tour(cases: Cases) -> None:
    run = plan(seasons.largest_tour(cases.seed), 3)
    found = f"ends in {run.seconds:.1f} s and {run.megabytes:.0f} MB, with {run.result['served']:,} served"
    result("4,950 points, 50 camps, 20 aircraft of 10 moves, a limit of 3 s", found)


def many_stops(cases: Cases) -> None:
    for stops in (3, 6):
        longest = max(plan(seasons.many_stops(seed, stops), 1).seconds for seed in cases.seeds())
        result(f"50 points, 100 fuel sites, {stops} stops in a row, a limit of 1 s", f"ends in {longest:.1f} s at most")


def beside(cases: Cases) -> None:
    """The same seasons by both programs, turn about."""
    if not cases.earlier:
        return

    def both(season: Path) -> list[Measured]:
        return [measure(program, "plan", season, "--json") for program in (PROGRAM, cases.earlier or PROGRAM)]

    samples = ("ross", "ross-season", "ross-flights", "ross-hours", "peninsula")
    kinds = {
        "The samples": [ROOT / "samples" / name / "scenario.toml" for name in samples],
        "Chains": [seasons.chains(seed) for seed in cases.seeds(4)],
        "Fleets": [seasons.fleet(seed) for seed in cases.seeds()],
        "Day trips": [seasons.day_trips(count, cases.seed) for count in (100, 400)],
        "1,000 points, 3 aircraft": [seasons.fleet(cases.seed, 1000, 10, has_hauler=False)],
        "The paper's model": cases.of_size(100, 4) + cases.of_size(200, 10),
    }
    for kind, files in kinds.items():
        runs = [both(season) for season in files]
        fuel = [excess(now, then) for now, then in runs]
        proven = " beside ".join(str(sum(is_proven(pair[side]) for pair in runs)) for side in (0, 1))
        time = geometric_mean(now.seconds / then.seconds for now, then in runs)
        found = f"fuel {min(fuel):+.2%} to {max(fuel):+.2%}; proven {proven}; {time:.2f} times the time"
        result(f"{kind}, {len(runs)} of them, beside the earlier program", found)
