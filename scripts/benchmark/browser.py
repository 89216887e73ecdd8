"""The page, from the program and as one file, in Chromium."""

import json
import os
import random
import shutil
import subprocess
import sys
import time
import urllib.request
from pathlib import Path
from typing import Any

from harness import PROGRAM, ROOT, WORK, Cases, measure, plan, result

DRAGS = {"ross": "South 200", "peninsula": "Site 8", "us-2016": "June Carter", "ross-calendar": "South 200"}


def has_browser() -> bool:
    if not (shutil.which("chromium") and shutil.which("npm")):
        print("The page is skipped: it needs chromium and npm.", file=sys.stderr)
        return False
    for file in ("package.json", "browser.mjs", "time-page.mjs"):
        shutil.copy(ROOT / ".ci" / file, WORK)
    subprocess.run(["npm", "install", "--silent", "--no-package-lock", "--ignore-scripts"], cwd=WORK, check=True)
    return True


def times_of(planner: Path, name: str) -> Any:
    cache = [DRAGS[name]] if name in DRAGS else []
    return measure("node", "time-page.mjs", planner, ROOT / "samples" / name / "scenario.toml", *cache).result


def in_words(times: Any) -> str:
    stop = f"Stop {times['stop']:.2f} s" if times["stop"] else "no search lasts until Stop"
    return f"first plan {times['first']:.2f} s; a drag {times['drop']:.2f} s; a step {times['step']:.3f} s; {stop}"


def page(_: Cases) -> None:
    for name in DRAGS if has_browser() else []:
        result(f"The page on `{name}`", in_words(times_of(PROGRAM, name)))


def one_file(_: Cases) -> None:
    if not has_browser():
        return
    file = Path(os.environ.get("FUELCACHE_PAGE", WORK / "fuelcache.html"))
    if "FUELCACHE_PAGE" not in os.environ:
        subprocess.run([ROOT / "scripts/build_page.sh", file], check=True, stdout=sys.stderr)
    result("`fuelcache.html`", f"{file.stat().st_size / 1e6:.1f} MB")
    for scenario in sorted(ROOT.glob("samples/*/scenario.toml")):
        name = scenario.parent.name
        times = times_of(file, name)
        os.environ["RAYON_NUM_THREADS"] = "1"
        native = plan(scenario, 10)
        del os.environ["RAYON_NUM_THREADS"]
        ratio = f"{times['search'] / native.seconds:.1f} times the program's on one core"
        fuel = f"{times['fuel'] / native.result['total_fuel_lb'] - 1:+.2%} fuel"
        more = f"; {in_words(times)}" if name in DRAGS else ""
        result(f"That file on `{name}`", f"search {times['search']:.2f} s, {ratio}, {fuel}{more}")


def seconds_to_merge(rows: int, seed: int) -> float:
    """From sending the list to the end of Apply."""
    chance = random.Random(seed)
    lines = [f"S{n},candidate,{chance.uniform(-85, -79):.4f},{chance.uniform(150, 179):.4f}" for n in range(rows)]
    command = [str(PROGRAM), "serve", str(ROOT / "samples/ross/scenario.toml"), "--no-open"]
    env = os.environ | {"XDG_DATA_HOME": str(WORK)}
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True, env=env) as server:
        try:
            address = server.stdout.readline().strip().replace("?key=", "") if server.stdout else ""
            requests = {
                "upload?name=rows&for=merge": "\n".join(["name,role,lat,lon", *lines]),
                "act": json.dumps({"do": "begin", "file": "rows"}),
            }
            direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
            started = time.perf_counter()
            for path, body in requests.items():
                if faults := json.load(direct.open(f"{address}/{path}", body.encode()))["faults"]:
                    raise SystemExit(faults)
            return time.perf_counter() - started
        finally:
            server.kill()


def merge(cases: Cases) -> None:
    few, many = (seconds_to_merge(rows, cases.seed) for rows in (1000, 10_000))
    result("A merge of 10,000 rows", f"{many:.2f} s: {many / few:.1f} times 1,000")
