"""The record of a season: how much a replan changes, and how quickly a long log is read."""

import csv
import io
import zipfile
from collections import Counter
from pathlib import Path
from statistics import median
from typing import Any

import seasons
from harness import PROGRAM, ROOT, WORK, Cases, Measured, measure, plan, result

Row = dict[str, str]
DAYS_FLOWN = 2


def days_of(scenario: Path) -> list[Row]:
    """The Days sheet of its plan, with the first days ticked."""
    measure(PROGRAM, "plan", scenario, "-o", "pack.zip")
    with zipfile.ZipFile(WORK / "pack.zip") as pack:
        rows = list(csv.DictReader(io.StringIO(pack.read("inputs/days.csv").decode("utf-8-sig"))))
    return [row | {"Flown": "x" if int(row["Day"]) <= DAYS_FLOWN else ""} for row in rows]


def table(name: str, rows: list[Row]) -> str:
    with (WORK / name).open("w", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)
    return name


def flights_of(run: Measured) -> list[Any]:
    return [flight for kind in ("flights", "stocking", "ferries", "cargo") for flight in run.result[kind]]


def share_changed(rows: list[Row], run: Measured) -> float:
    """Of the flights that were left, those that no longer have their aircraft, calls, drums and flying day."""
    left = [row for row in rows if not row["Flown"]]
    days = sorted({int(row["Day"]) for row in left})
    before = Counter(
        (it["Aircraft"], it["Calls"], int(it["Drums"] or 0), days.index(int(it["Day"])) + 1) for it in left
    )

    def calls(flight: Any) -> str:
        return " > ".join([flight["legs"][0]["from"], *(leg["to"] for leg in flight["legs"])])

    after = Counter((it["aircraft"], calls(it), it.get("drums", 0), it["day"]) for it in flights_of(run))
    return (before - after).total() / len(left)


def replans(cases: Cases) -> None:
    files = [season(seed) for season in (seasons.chains, seasons.camps) for seed in cases.seeds(2)]
    shares: dict[str, list[tuple[float, float]]] = {"flown as planned": [], "one day lost": [], "one cache short": []}

    def note(case: str, scenario: Path, rows: list[Row], *more: str) -> Measured:
        flags = ("--flown", table("ticked.csv", rows), *more)
        held, fresh = plan(scenario, 3, *flags), plan(scenario, 3, *flags, "--fresh")
        shares[case].append((share_changed(rows, held), share_changed(rows, fresh)))
        return held

    for scenario in files:
        rows = days_of(scenario)
        caches = note("flown as planned", scenario, rows).result["caches"]
        note("one day lost", scenario, [row | {"Flown": ""} if row["Day"] == str(DAYS_FLOWN) else row for row in rows])
        fullest = max(caches, key=lambda cache: cache["drums_on_hand"])
        if fullest["drums_on_hand"]:
            count = {"calls": fullest["name"], "counted_drums": str(fullest["drums_on_hand"] // 2)}
            note("one cache short", scenario, rows, "--flown", table("count.csv", [count]))
    for case, pairs in shares.items():
        held, fresh = zip(*pairs, strict=True)
        found = f"a median of {median(held):.0%} of flights change, and {max(held):.0%} at most"
        result(f"{len(pairs)} seasons, {case}", f"{found}; in a fresh plan, {median(fresh):.0%}")
    us_2016 = ROOT / "samples/us-2016/scenario.toml"
    run = plan(us_2016, 10, "--flown", table("ticked.csv", days_of(us_2016)))
    result("A replan of `us-2016`", f"{len(run.result['changes'])} flights change, in {run.seconds:.2f} s")


def long_log(_: Cases) -> None:
    flight = {"calls": "South 200", "drums": "2", "counted_drums": ""}
    count = {"calls": "South 200", "drums": "", "counted_drums": "3"}
    ross = ROOT / "samples/ross/scenario.toml"
    few, many = (
        measure(
            PROGRAM, "close", ross, "--flown", table("long.csv", [flight, count] * (entries // 2)), "-o", "next.zip"
        )
        for entries in (1000, 10_000)
    )
    result("`close` on 10,000 log entries", f"{many.seconds:.2f} s: {many.seconds / few.seconds:.1f} times 1,000")
