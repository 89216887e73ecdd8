"""The wider model: beside PyVRP, beside published optima, and on fleets."""

import csv
from pathlib import Path
from statistics import mean, median
from typing import Any

import seasons
from harness import PROGRAM, ROOT, Cases, Measured, fuelcache, measure, peer, plan, result

ROSS_FLIGHTS, PENINSULA = (ROOT / "samples" / name / "scenario.toml" for name in ("ross-flights", "peninsula"))


def is_proven(run: Measured) -> bool:
    return bool(run.result["status"] == "optimal")


def excess(run: Measured, best: Measured) -> float:
    """Infinite if it serves fewer visits."""
    if run.result["served"] < best.result["served"]:
        return float("inf")
    return float(run.result["total_fuel_lb"] / best.result["total_fuel_lb"] - 1)


def gap(run: Measured) -> float:
    return float(1 - (run.result["lower_bound_lb"] or 0) / run.result["total_fuel_lb"])


def chains(cases: Cases) -> None:
    ross = plan(ROSS_FLIGHTS, 10)
    result(
        "`ross-flights`", f"{ross.result['total_fuel_lb']:,.1f} lb, {ross.result['status']}, in {ross.seconds:.2f} s"
    )
    fresh = [seasons.chains(seed) for seed in cases.seeds(4)]
    full, quick = ([plan(season, seconds) for season in fresh] for seconds in (10, 0.2))
    times = f"median {median(run.seconds for run in full):.2f} s, longest {max(run.seconds for run in full):.2f} s"
    above = list(map(excess, quick, full))
    early = (
        f"at 0.2 s, {sum(it <= 0.01 for it in above)} are within 1% of that, and the worst is {max(above):.2%} above"
    )
    result(f"{len(fresh)} such seasons with chains", f"{sum(map(is_proven, full))} proven; {times}; {early}")


def green(cases: Cases) -> None:
    if not cases.green:
        return
    with (cases.green / "answers.csv").open() as table:
        # One case is published twice.
        answers = list({answer["case"]: answer for answer in csv.DictReader(table)}.values())

    def solve(answer: dict[str, Any], seconds: float) -> tuple[Measured, float]:
        run = measure(
            PROGRAM, "plan", Path(cases.green or "") / f"{answer['case']}.toml", "--json", "--time-limit", seconds
        )
        is_served = run.result["served"] >= int(answer["served"])
        return run, run.result["total_fuel_lb"] / float(answer["fuel_lb"]) - 1 if is_served else float("inf")

    small = [solve(answer, 1) for answer in answers if answer["is_optimum"] == "yes"]
    reached, proven = sum(over < 2e-5 for _, over in small), sum(is_proven(run) for run, _ in small)
    result(f"{len(small)} small green VRP cases, 1 s each", f"{reached} optima reached, {proven} proven")
    large = [solve(answer, 10)[1] for answer in answers if answer["is_optimum"] != "yes"]
    result(
        f"{len(large)} large ones, 10 s each", f"{mean(large):+.2%} beside the published; the worst {max(large):+.2%}"
    )


def day_trips(cases: Cases) -> None:
    beside = []
    for season in (seasons.day_trips(count, seed) for count in (100, 200, 400) for seed in cases.seeds()):
        ours, theirs = plan(season, 5), peer("run_pyvrp.py", season, 5)
        beside.append(ours.result["total_fuel_lb"] / theirs["fuel"] - 1)
    spread = f"from {min(beside):+.2%} to {max(beside):+.2%}"
    result(
        f"{len(beside)} seasons of 100 to 400 points, no caches, 5 s each",
        f"{mean(beside):+.2%} beside PyVRP; {spread}",
    )


def fleets(cases: Cases) -> None:
    real = plan(PENINSULA, 10)
    result("`peninsula`", f"{real.result['total_fuel_lb']:,.1f} lb, {real.result['status']}, in {real.seconds:.1f} s")
    fresh = [seasons.fleet(seed) for seed in cases.seeds(2)]
    full, quick = ([plan(season, seconds) for season in fresh] for seconds in (10, 1))
    gaps = f"{sum(map(is_proven, full))} proven, and the widest gap {max(map(gap, full)):.1%}"
    result(
        f"{len(fresh)} fleets of its size, 10 s each",
        f"{gaps}; at 1 s the worst is {max(map(excess, quick, full)):.1%} above that",
    )


def thousand(cases: Cases) -> None:
    season = seasons.fleet(cases.seed, 1000, 10, has_hauler=False)
    ours, long = plan(season, 10), plan(season, cases.long_seconds)
    missed = sum(point["cause"] == "not_planned" for point in ours.result["unreachable"])
    served = f"{ours.result['served']} served, {missed} in reach left out, in {ours.seconds:.1f} s and {ours.megabytes:.0f} MB"
    beside = f"{excess(ours, long):.1%} above a run of {cases.long_seconds} s, which served {long.result['served']}"
    result("1,000 points, 10 caches, 3 aircraft", f"{served}; {beside}")


def studies(_: Cases) -> None:
    for command, key in (("compare", "alternatives"), ("suggest", "suggestions")):
        run = fuelcache(command, ROSS_FLIGHTS, "--json")
        proven = sum(plan["status"] == "optimal" for plan in run.result[key])
        result(
            f"`{command}` on `ross-flights`", f"{run.seconds:.1f} s; {proven} of {len(run.result[key])} plans proven"
        )
