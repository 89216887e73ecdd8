"""Builds fuelcache, and measures it beside HiGHS. docs/benchmarks.md has the method and the results."""

import argparse
import subprocess
from pathlib import Path

from commands import commands, reading
from harness import ROOT, WORK
from solver import Cases, four, large, one_cache, small, ten

# Those that measure memory come first: a child's peak counts this script's own.
PARTS = {part.__name__: part for part in (commands, reading, large, small, four, ten, one_cache)}

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--only", action="append", choices=PARTS, help="run only this part (repeatable)")
parser.add_argument("--seed", type=int, default=2026, help="for the fresh scenarios")
parser.add_argument("--trials", type=int, default=3, help="fresh scenarios of each size")
parser.add_argument("--cases", type=Path, help="a folder of further scenarios, named like r50-c4-0.toml")
arguments = parser.parse_args()

subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=ROOT, check=True)
WORK.mkdir(exist_ok=True)
for name in arguments.only or PARTS:
    PARTS[name](Cases(arguments.seed, arguments.trials, arguments.cases))
