"""Dates and money."""

import json
import random
from datetime import date, timedelta
from pathlib import Path
from statistics import geometric_mean

import seasons
from harness import ROOT, WORK, Cases, plan, result
from wider import excess, is_proven

START = date(2026, 11, 1)
SEASON = f'\n[season]\nstart = {START}\nend = {START + timedelta(89)}\nflying_days = "55%"\ndays_off = ["Sunday"]\n'


def with_keys(scenario: Path, name: str, keys: str, top: str = "") -> Path:
    """A copy with a [season], and with `keys` for every aircraft."""
    text = scenario.read_text().replace("max_duty_time", f"{keys}\nmax_duty_time")
    (WORK / f"{name}.toml").write_text(top + text + SEASON)
    return WORK / f"{name}.toml"


def ninety_days(seed: int) -> Path:
    """200 points, 10 camps and 4 aircraft, with windows on half of the sites."""
    chance = random.Random(f"ninety days {seed}")

    def window(shortest: int, longest: int) -> str:
        days = chance.randint(shortest, longest)
        opens = START + timedelta(chance.randint(0, 89 - days))
        return f"{opens},{opens + timedelta(days)}" if chance.random() < 0.5 else ","

    rows = [f"C{n},cache,{seasons.place(chance, 110 * n, 110 * n + 80, 80)}," for n in (1, 2, 3)]
    for number in range(10):
        loads = f"{chance.randrange(2000, 8000)},{chance.randrange(1500, 6000)}"
        position = seasons.place(chance, 60, 330, 120)
        rows.append(f"Camp {number},research,{position},,{loads},,{window(50, 80)},{chance.randint(10, 30)}")
    rows += [f"{point},,,,{window(10, 40)}," for point in seasons.points(chance, 200, 450, 120)]
    keys = f'max_stops = 2\nstocking_stops = 1\nmax_weekly_duty = "60 h"\nuntil = {START + timedelta(89)}'
    return seasons.written(f"ninety-{seed}", seasons.with_aircraft([keys] * 4).replace('"2 h"', '"1 h"') + SEASON, rows)


def dates(cases: Cases) -> None:
    given = [cases.folder / name for name in ("ross-calendar", "ross-contract")] if cases.folder else []
    for folder in given or [ROOT / "samples/ross-calendar"]:
        runs = {seconds: plan(folder / "scenario.toml", seconds).result for seconds in (10, 1)}
        found = [f"{it['served']} visits for {it['total_fuel_lb']:,.1f} lb at {limit} s" for limit, it in runs.items()]
        if given:
            reference = json.loads((folder / "reference.json").read_text())
            found.append(f"the reference has {reference['served']} for {reference['total_fuel_lb']:,.1f} lb")
        result(f"`{folder.name}`", "; ".join(found))
    pairs = [
        (plan(with_keys(file, "loose", f"until = {START + timedelta(360)}"), 10), plan(file, 10))
        for file in map(seasons.chains, cases.seeds(4))
    ]
    same = sum(abs(excess(*pair)) < 1e-4 and is_proven(pair[0]) == is_proven(pair[1]) for pair in pairs)
    time = geometric_mean(loose.seconds / plain.seconds for loose, plain in pairs)
    result(
        f"{len(pairs)} seasons with dates that do not bind", f"{same} are as with none, in {time:.2f} times the time"
    )


def long_season(cases: Cases) -> None:
    season = ninety_days(cases.seed)
    run, long = plan(season, 10), plan(season, cases.long_seconds)
    found = f"{run.result['served']} served, in {run.seconds:.1f} s and {run.megabytes:.0f} MB"
    beside = f"{excess(run, long):.1%} above a run of {cases.long_seconds} s, which served {long.result['served']}"
    result("200 points, 10 camps, 4 aircraft and 90 days", f"{found}; {beside}")


def money(cases: Cases) -> None:
    run = plan(ROOT / "samples/greenland-charter/scenario.toml", 10)
    result("`greenland-charter`", f"{run.result['totals']['cost']:,.0f} USD, in {run.seconds:.2f} s")
    savings = []
    for seed in cases.seeds(2):
        scenario = seasons.camps(seed)
        text = scenario.read_text()
        for aircraft, price in (("Twin Otter on skis", 2200), ("Basler", 4500)):
            text = text.replace(f'"{aircraft}"', f'"{aircraft}"\nhourly_cost = "{price} USD/h"')
        scenario.write_text(text)
        keys, top = 'daily_minimum = "4 h"\ndaily_fee = "325 USD"', 'fuel_price = "0.75 USD/lb"\nminimise = "{}"\n'
        cheap, frugal = (plan(with_keys(scenario, aim, keys, top.format(aim)), 10).result for aim in ("cost", "fuel"))
        is_alike = cheap["served"] >= frugal["served"]
        savings.append(1 - cheap["totals"]["cost"] / frugal["totals"]["cost"] if is_alike else -float("inf"))
    found = f"from {min(savings):.1%} to {max(savings):.1%} less than the plan with least fuel"
    result(f"{len(savings)} seasons of an Otter and a Basler, for the least cost", found)
