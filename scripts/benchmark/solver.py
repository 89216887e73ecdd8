"""The solver beside HiGHS, one after the other on the same scenarios."""

import csv
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean

from harness import PROGRAM, WORK, Measured, fuelcache, generated, highs, measure, row, table


@dataclass(frozen=True)
class Cases:
    """Fresh scenarios from a seed, after any of the same size in a folder."""

    seed: int
    trials: int
    folder: Path | None

    def of_size(self, points: int, caches: int, trials: int | None = None) -> list[Path]:
        given = sorted(self.folder.resolve().glob(f"r{points}-c{caches}-*.toml")) if self.folder else []
        return given + generated(points, caches, self.seed, trials or self.trials)


def plan(scenario: Path, seconds: float, *flags: str) -> Measured:
    return fuelcache("plan", scenario, "--json", "--time-limit", seconds, *flags)


def gap(fuel: float, bound: float) -> str:
    return "proven" if fuel - bound <= 1.001 else f"{1 - bound / fuel:.3%}"


def our_gap(run: Measured) -> str:
    return gap(run.result["total_fuel_lb"], run.result["lower_bound_lb"])


def small(cases: Cases) -> None:
    table("20 points, 2 caches: set-up, search and check, in process", "Trials", "Proven", "Mean")
    measure(PROGRAM, "experiment", "--figure", 7, "--seed", cases.seed, "-o", WORK)
    with (WORK / "figure-7.csv").open() as figure, (WORK / "table-2.csv").open() as times:
        last = list(csv.DictReader(figure))[-1] | list(csv.DictReader(times))[-1]
    row(last["trials"], f"{last['optimal_proven_pct']}%", f"{last['optimal_ms']} ms")


def four(cases: Cases) -> None:
    table("4 caches: time to a proof", "Scenario", "Fuel (lb)", "Gap", "Process", "HiGHS fuel", "HiGHS solve", "Ratio")
    ratios = []
    for scenario in cases.of_size(50, 4) + cases.of_size(100, 4):
        ours, theirs = plan(scenario, 60), highs(scenario, 60)
        ratios.append(theirs["seconds"] / ours.seconds)
        mine = (f"{ours.result['total_fuel_lb']:,.0f}", our_gap(ours), f"{ours.seconds * 1000:,.0f} ms")
        their_time = f"{theirs['seconds']:.2f} s" + ("" if theirs["is_proven"] else ", unproven")
        row(scenario.stem, *mine, f"{theirs['fuel']:,.0f}", their_time, f"{ratios[-1]:.0f}")
    print(f"\nRatio: {geometric_mean(ratios):.0f} by geometric mean, and {min(ratios):.1f} at the least.")


def ten(cases: Cases) -> None:
    headings = ("HiGHS in 20 s (lb)", "Its gap", "In 2 s", "Gap", "In 10 s (lb)", "Beside HiGHS", "Gap")
    table("10 caches: fuel beside HiGHS's, and proven gaps", "Scenario", *headings)
    for scenario in cases.of_size(60, 10) + cases.of_size(200, 10):
        theirs, quick, full = highs(scenario, 20), plan(scenario, 2), plan(scenario, 10)
        early, late = (f"{run.result['total_fuel_lb'] / theirs['fuel'] - 1:+.3%}" for run in (quick, full))
        yardstick = (f"{theirs['fuel']:,.0f}", gap(theirs["fuel"], theirs["bound"]))
        row(
            scenario.stem,
            *yardstick,
            early,
            our_gap(quick),
            f"{full.result['total_fuel_lb']:,.0f}",
            late,
            our_gap(full),
        )


def one_cache(cases: Cases) -> None:
    table("60 points, 10 caches, `--one-cache`, 10 s each", "Scenario", "Gap", "Process", "HiGHS gap", "HiGHS solve")
    for scenario in cases.of_size(60, 10):
        ours, theirs = plan(scenario, 10, "--one-cache"), highs(scenario, 10, "--one-cache")
        their_gap = gap(theirs["fuel"], theirs["bound"])
        row(scenario.stem, our_gap(ours), f"{ours.seconds:.2f} s", their_gap, f"{theirs['seconds']:.2f} s")


def large(cases: Cases) -> None:
    table("Large seasons, with a limit of 10 s", "Scenario", "Fuel (lb)", "Gap", "Process", "Memory")
    for scenario in cases.of_size(1000, 10, trials=1) + cases.of_size(5000, 100, trials=1):
        ours = plan(scenario, 10)
        cost = (f"{ours.seconds:.1f} s", f"{ours.megabytes:.0f} MB")
        row(scenario.stem, f"{ours.result['total_fuel_lb']:,.0f}", our_gap(ours), *cost)
