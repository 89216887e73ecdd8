"""Runs programs, measures them, and prints the rows of a Markdown table."""

import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
WORK = ROOT / "target/benchmark"
PROGRAM = Path(os.environ.get("FUELCACHE", ROOT / "target/release/fuelcache"))
PEERS = ("highspy==1.16.1", "pyvrp==0.14.1", "pyproj")
# A run that is quicker than this is repeated, and the middle time is kept.
SHORT_SECONDS = 0.5
REPEATS = 5

Argument = str | Path | int | float


@dataclass(frozen=True)
class Measured:
    """A whole process, from start to exit."""

    seconds: float
    megabytes: float
    result: Any


def measure(*command: Argument) -> Measured:
    """Runs a command that prints JSON."""
    with tempfile.TemporaryFile() as output:
        started = time.perf_counter()
        child = subprocess.Popen([str(part) for part in command], stdout=output, stderr=subprocess.DEVNULL, cwd=WORK)
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - started
        child.returncode = os.waitstatus_to_exitcode(status)
        if child.returncode:
            raise SystemExit(f"exit {child.returncode} from {child.args!r}")
        output.seek(0)
        is_json = "--json" in command or command[0] != PROGRAM
        megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
        return Measured(seconds, megabytes, json.load(output) if is_json else None)


def fuelcache(*arguments: Argument) -> Measured:
    runs = [measure(PROGRAM, *arguments)]
    if runs[0].seconds < SHORT_SECONDS:
        runs += [measure(PROGRAM, *arguments) for _ in range(REPEATS - 1)]
    return sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]


def plan(scenario: Path, seconds: float, *flags: str) -> Measured:
    return fuelcache("plan", scenario, "--json", "--time-limit", seconds, *flags)


def peer(script: str, *arguments: Argument) -> Any:
    """Runs another solver, which is installed the first time."""
    python, installed = WORK / "python/bin/python", WORK / "+".join(PEERS)
    if not installed.exists():
        subprocess.run([sys.executable, "-m", "venv", WORK / "python"], check=True)
        subprocess.run([python, "-m", "pip", "install", "--quiet", *PEERS], check=True, stdout=sys.stderr)
        installed.touch()
    return measure(python, Path(__file__).with_name(script), *arguments).result


def highs(scenario: Path, seconds: float, *flags: str) -> Any:
    """What HiGHS makes of the model that fuelcache exports, after the same filter."""
    measure(PROGRAM, "plan", scenario, "--time-limit", 0.1, "-o", "model.mps", *flags)
    return peer("run_highs.py", "model.mps", seconds)


def generated(points: int, caches: int, seed: int, trials: int) -> list[Path]:
    size = ("--points", points, "--caches", caches, "--seed", seed, "--trials", trials)
    measure(PROGRAM, "experiment", *size, "--scenarios", "--no-solve", "-o", WORK)
    return [WORK / f"scenarios/r{points}-c{caches}-s{seed}-t{trial}.toml" for trial in range(trials)]


@dataclass(frozen=True)
class Cases:
    """Fresh scenarios from a seed, and folders of fixed ones."""

    seed: int
    trials: int
    folder: Path | None = None
    green: Path | None = None
    long_seconds: int = 300
    earlier: Path | None = None

    def seeds(self, times: int = 1) -> range:
        return range(self.seed, self.seed + times * self.trials)

    def of_size(self, points: int, caches: int) -> list[Path]:
        given = sorted(self.folder.glob(f"r{points}-c{caches}-*.toml")) if self.folder else []
        return given + generated(points, caches, self.seed, self.trials)


def result(case: str, found: str) -> None:
    print(f"| {case} | {found} |", flush=True)
