"""The paper's model beside HiGHS, one after the other on the same scenarios."""

import csv
from statistics import geometric_mean, median

from harness import PROGRAM, WORK, Cases, highs, measure, plan, result
from wider import gap, is_proven


def small(cases: Cases) -> None:
    measure(PROGRAM, "experiment", "--figure", 7, "--seed", cases.seed, "-o", WORK)
    with (WORK / "figure-7.csv").open() as figure, (WORK / "table-2.csv").open() as times:
        last = list(csv.DictReader(figure))[-1] | list(csv.DictReader(times))[-1]
    found = f"{last['optimal_proven_pct']}% of {last['trials']} proven, in a mean of {last['optimal_ms']} ms"
    result("20 points, 2 caches: set-up, search and check, in process", found)


def four(cases: Cases) -> None:
    runs = [(plan(it, 60), highs(it, 60)) for it in cases.of_size(50, 4) + cases.of_size(100, 4)]
    ratios = [theirs["seconds"] / ours.seconds for ours, theirs in runs]
    times = f"{sum(is_proven(ours) for ours, _ in runs)} proven, in a median of {median(it.seconds for it, _ in runs):.3f} s"
    beside = (
        f"{geometric_mean(ratios):.0f} times as fast as HiGHS by geometric mean, and {min(ratios):.0f} at the least"
    )
    result(f"{len(runs)} seasons of 50 or 100 points, 4 caches", f"{times}: {beside}")


def ten(cases: Cases) -> None:
    for points in (60, 200):
        runs = [(plan(it, 2), highs(it, 20)) for it in cases.of_size(points, 10)]
        beside = [ours.result["total_fuel_lb"] / theirs["fuel"] - 1 for ours, theirs in runs]
        wins = f"in 2 s no worse than HiGHS in 20 s on {sum(it < 3e-6 for it in beside)}"
        spread = f"from {min(beside):+.2%} to {max(beside):+.2%}; the widest gap {max(gap(it) for it, _ in runs):.2%}"
        result(f"{len(runs)} seasons of {points} points, 10 caches", f"{wins}, {spread}")


def one_cache(cases: Cases) -> None:
    runs = [(plan(it, 10, "--one-cache"), highs(it, 10, "--one-cache")) for it in cases.of_size(60, 10)]
    proven = f"{sum(is_proven(ours) for ours, _ in runs)} proven; HiGHS proves {sum(it['is_proven'] for _, it in runs)}"
    result(f"{len(runs)} of 60 points, 10 caches, `--one-cache`, 10 s each", proven)


def large(cases: Cases) -> None:
    for points, caches in ((1000, 10), (5000, 100)):
        [scenario] = Cases(cases.seed, 1).of_size(points, caches)
        ours = plan(scenario, 10)
        found = f"a gap of {gap(ours):.3%} in {ours.seconds:.1f} s and {ours.megabytes:.0f} MB"
        result(f"{points:,} points, {caches} caches", found)
    times = (
        measure(PROGRAM, it, scenario, "--without", "c1", "--time-limit", 3, "--json") for it in ("compare", "suggest")
    )
    result("`compare` and `suggest` there, with a limit of 3 s", " and ".join(f"{run.seconds:.1f} s" for run in times))
