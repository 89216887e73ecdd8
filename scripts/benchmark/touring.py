"""Aircraft that move, and camps."""

from collections.abc import Callable
from pathlib import Path

import seasons
from harness import ROOT, WORK, Cases, Measured, plan, result
from wider import excess, gap, is_proven


def in_brief(run: Measured) -> str:
    proof = "proven" if is_proven(run) else f"with a gap of {gap(run):.1%}"
    return f"{run.result['served']} visits for {run.result['total_fuel_lb']:,.1f} lb, {proof}, in {run.seconds:.1f} s"


def peninsula_with_moves() -> Path:
    """The Otter that works from Sky Blu starts and ends at Rothera, and may move."""
    sites = (ROOT / "samples/peninsula/sites.csv").as_posix()
    text = seasons.sample("peninsula").replace('"sites.csv"', f'"{sites}"')
    (WORK / "peninsula-moves.toml").write_text(text.replace('base = "Sky Blu"', f"moves_to = {seasons.PENINSULA_TOUR}"))
    return WORK / "peninsula-moves.toml"


def beside_long_runs(case: str, season: Callable[[int], Path], cases: Cases) -> None:
    """A run that is proven needs no longer one."""
    files = [season(seed) for seed in cases.seeds(2)]
    runs = [plan(file, 10) for file in files]
    best = [run if is_proven(run) else plan(file, cases.long_seconds) for file, run in zip(files, runs, strict=True)]
    usual, quick = (max(map(excess, some, best)) for some in (runs, [plan(file, 1) for file in files]))
    found = (
        f"{sum(map(is_proven, runs))} proven in 10 s. The worst is {usual:.2%} above a run of {cases.long_seconds} s"
    )
    memory = max(run.megabytes for run in runs)
    result(f"{len(files)} {case}", f"{found}, and {quick:.2%} at 1 s. At most {memory:.0f} MB")


def moves(cases: Cases) -> None:
    result("`us-2016`", in_brief(plan(ROOT / "samples/us-2016/scenario.toml", 10)))
    for seconds in (10, 2):
        result(f"`peninsula` with one Otter that moves, {seconds} s", in_brief(plan(peninsula_with_moves(), seconds)))
    for file in sorted(cases.folder.glob("*-tour/scenario.toml")) if cases.folder else []:
        result(f"`{file.parent.name}`", in_brief(plan(file, 10)))
    beside_long_runs("tours of 30 to 80 points and 3 to 5 bases", seasons.tour, cases)


def camps(cases: Cases) -> None:
    result("`ross-camps`", in_brief(plan(ROOT / "samples/ross-camps/scenario.toml", 10)))
    beside_long_runs("seasons of 10 camps, 30 points and two kinds of aircraft", seasons.camps, cases)
