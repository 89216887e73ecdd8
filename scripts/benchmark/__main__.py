"""Builds fuelcache, and measures it beside HiGHS and PyVRP. docs/benchmarks.md has the method and the results."""

import argparse
import os
import subprocess
from pathlib import Path

from browser import merge, one_file, page
from commands import commands, reading
from dated import dates, long_season, money
from harness import ROOT, WORK, Cases
from limits import beside, largest_fleet, largest_tour, many_stops, one_core, opened_drum
from record import long_log, replans
from solver import four, large, one_cache, small, ten
from touring import camps, moves
from wider import chains, day_trips, fleets, green, studies, thousand

# Those that measure memory come first: a child's peak counts this script's own.
ORDER = (
    commands,
    reading,
    large,
    thousand,
    largest_fleet,
    largest_tour,
    long_season,
    many_stops,
    opened_drum,
    one_core,
    beside,
    chains,
    green,
    day_trips,
    fleets,
    moves,
    camps,
    dates,
    money,
    replans,
    long_log,
    studies,
    page,
    merge,
    one_file,
    small,
    four,
    ten,
    one_cache,
)
PARTS = {part.__name__: part for part in ORDER}


def folder(name: str) -> Path:
    return Path(name).resolve()


parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--only", action="append", choices=PARTS, help="run only this part (repeatable)")
parser.add_argument("--seed", type=int, default=2026, help="for the fresh scenarios")
parser.add_argument("--trials", type=int, default=3, help="fresh scenarios of each size")
parser.add_argument("--cases", type=folder, help="a folder of further scenarios, named like r50-c4-0.toml")
parser.add_argument("--green-vrp", type=folder, help="a folder of green VRP scenarios, with their answers.csv")
parser.add_argument("--long-run", type=int, default=300, help="seconds for the long runs that others are set beside")
parser.add_argument("--beside", type=folder, help="the program of an earlier release, to run on the same seasons")
arguments = parser.parse_args()

if "FUELCACHE" not in os.environ:
    subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=ROOT, check=True)
WORK.mkdir(parents=True, exist_ok=True)
print("| Case | Result |\n|---|---|")
given = (arguments.cases, arguments.green_vrp, arguments.long_run, arguments.beside)
for name in arguments.only or PARTS:
    PARTS[name](Cases(arguments.seed, arguments.trials, *given))
