"""Fresh seasons of the wider model, made from a seed."""

import math
import random
import re
from pathlib import Path

from harness import ROOT, WORK

HOME = (-78.0, 167.0)
EARTH_NMI = 3440.0
COLUMNS = ("name", "role", "lat", "lon", "surface", "put_in_lb", "pull_out_lb", "supply_base")
DATE_COLUMNS = ("open_from", "open_until", "stay_days")
PENINSULA_TOUR = ["Sky Blu", "Union Glacier", "Site 8", "Sky Blu"]


def place(chance: random.Random, nearest: float, farthest: float, sector: float) -> str:
    """A latitude and longitude, even over part of a ring around home. Lengths are in nautical miles."""
    arc = math.sqrt(chance.uniform(nearest**2, farthest**2)) / EARTH_NMI
    course, lat = math.radians(150 + chance.uniform(-sector, sector) / 2), math.radians(HOME[0])
    sine = math.sin(lat) * math.cos(arc) + math.cos(lat) * math.sin(arc) * math.cos(course)
    east = math.atan2(math.sin(course) * math.sin(arc) * math.cos(lat), math.cos(arc) - math.sin(lat) * sine)
    return f"{math.degrees(math.asin(sine)):.4f},{(HOME[1] + math.degrees(east) + 180) % 360 - 180:.4f}"


def written(name: str, scenario: str, rows: list[str]) -> Path:
    """It has only the columns that the rows fill, so that an earlier release can read a season with no camp."""
    rows = [f"Rothera,home,{HOME[0]},{HOME[1]},runway", *rows]
    width = max(row.count(",") + 1 for row in rows)
    sites = [",".join((COLUMNS + DATE_COLUMNS)[:width]), *rows]
    (WORK / f"{name}.csv").write_text("\n".join(sites) + "\n")
    (WORK / f"{name}.toml").write_text(scenario.replace("sites.csv", f"{name}.csv"))
    return WORK / f"{name}.toml"


def sample(name: str) -> str:
    return (ROOT / "samples" / name / "scenario.toml").read_text()


def points(chance: random.Random, count: int, farthest: float, sector: float) -> list[str]:
    return [f"P{number},research,{place(chance, 10, farthest, sector)}," for number in range(count)]


def day_trips(count: int, seed: int) -> Path:
    """No cache is needed. The tanks, the day and 20 points a flight all limit some flights."""
    chance = random.Random(f"day trips {count} {seed}")
    scenario = sample("ross-flights").replace('"2 h"', '"25 min"').replace("max_points = 3", "max_points = 20")
    scenario = scenario.replace('"1100 lb"', '"1400 lb"').replace('"14 h"', '"12 h"')
    return written(f"day-{count}-{seed}", scenario, points(chance, count, 200, 360))


def chains(seed: int) -> Path:
    """Ross's size, with one aircraft that may stock a cache through another."""
    chance = random.Random(f"chains {seed}")
    caches = [f"C{n},cache,{place(chance, 110 * n, 110 * n + 80, 70)}," for n in (1, 2, 3)]
    scenario = sample("ross-flights").replace("max_points = 3", "max_points = 3\nmax_stops = 2\nstocking_stops = 1")
    return written(f"chains-{seed}", scenario, caches + points(chance, 26, 520, 100))


def fleet(seed: int, count: int = 79, caches: int = 5, has_hauler: bool = True) -> Path:
    """The Peninsula's aircraft: one at home, one at a cache, one at a station, and a larger one that needs a runway."""
    chance = random.Random(f"fleet {count} {seed}")
    rows = [f"Sky Blu,cache,{place(chance, 330, 400, 40)},runway", f"Halley VI,station,{place(chance, 600, 700, 100)},"]
    rows += [f"C{number},cache,{place(chance, 180, 700, 90)}," for number in range(caches - 1)]
    scenario = sample("peninsula")
    if not has_hauler:
        scenario = re.sub(r'\[\[aircraft]]\nname = "Dash 7".*?\n\n', "", scenario, flags=re.DOTALL)
    return written(f"fleet-{count}-{seed}", scenario, rows + points(chance, count, 850, 110))


def largest_fleet(seed: int) -> Path:
    """At every stated limit: a home aircraft, and 19 that work from caches."""
    chance = random.Random(f"largest {seed}")
    caches = [f"C{number},cache,{place(chance, 100, 700, 360)}," for number in range(100)]
    top, _, rest = sample("ross-flights").partition("[aircraft]")
    figures, _, drum = rest.partition("[drum]")
    figures = re.sub(r'name = ".*"', "", figures) + "max_stops = 2\nstocking_stops = 1\n"
    bases = ["Rothera"] + [f"C{number}" for number in range(19)]
    aircraft = "".join(f'[[aircraft]]\nname = "From {base}"\nbase = "{base}"{figures}' for base in bases)
    return written(f"largest-{seed}", f"{top}{aircraft}[drum]{drum}", caches + points(chance, 5000, 850, 360))


def with_opened_drum(scenario: Path) -> Path:
    """A copy of a generated season, with next to nothing in an opened drum at its first cache."""
    sites = scenario.with_suffix(".csv")
    header, *rows = sites.read_text().splitlines()
    first = next(row for row in rows if ",cache," in row)
    lines = [f"{header},open_drum_lb", *(f"{row},{'0.01' if row == first else ''}" for row in rows)]
    (WORK / "opened.csv").write_text("\n".join(lines) + "\n")
    (WORK / "opened.toml").write_text(scenario.read_text().replace(sites.name, "opened.csv"))
    return WORK / "opened.toml"


def tour(seed: int) -> Path:
    """30 to 80 points along a line of 3 to 5 bases, of which one is a station. A second aircraft stays at home."""
    chance = random.Random(f"tour {seed}")
    count = chance.randint(3, 5)
    station = chance.randint(2, count)
    bases = [
        f"B{n},{'station' if n == station else 'cache'},{place(chance, 170 * n, 170 * n + 60, 40)},"
        for n in range(1, count + 1)
    ]
    names = [f"B{number}" for number in range(1, count + 1)]
    top, _, rest = sample("ross-flights").partition("[aircraft]")
    figures, _, drum = rest.partition("[drum]")
    figures = re.sub(r'name = ".*"', "", figures) + "max_stops = 2\nstocking_stops = 1\n"
    aircraft = f'[[aircraft]]\nname = "Rover"\nmoves_to = {names + names[1:2]}{figures}'
    if chance.random() < 0.5:
        aircraft += f'[[aircraft]]\nname = "Hauler"{figures}'
    rows = bases + points(chance, chance.randint(30, 80), 170 * count + 200, 60)
    return written(f"tour-{seed}", f"{top}{aircraft}[drum]{drum}", rows)


def camps(seed: int) -> Path:
    """The aircraft of ross-camps, three caches and a station. A quarter of the camps are supplied from the station."""
    chance = random.Random(f"camps {seed}")
    rows = [f"C{n},cache,{place(chance, 110 * n, 110 * n + 80, 80)},{chance.choice(['skiway', ''])}" for n in (1, 2, 3)]
    rows.append(f"Shackleton Camp,station,{place(chance, 420, 480, 40)},skiway")
    for number in range(10):
        is_far = chance.random() < 0.25
        position = place(chance, 400, 600, 40) if is_far else place(chance, 60, 430, 120)
        loads = f"{chance.randrange(2000, 15000, 10)},{chance.randrange(1500, 12000, 10)}"
        base = "Shackleton Camp" if is_far else ""
        rows.append(f"Camp {number},research,{position},{chance.choice(['skiway', '', ''])},{loads},{base}")
    return written(f"camps-{seed}", sample("ross-camps"), rows + points(chance, 30, 560, 100))


def with_aircraft(lists: list[str]) -> str:
    """The scenario of ross-flights with an aircraft for each of `lists`, which are its further keys."""
    top, _, rest = sample("ross-flights").partition("[aircraft]")
    figures, _, drum = rest.partition("[drum]")
    figures = re.sub(r'name = ".*"', "", figures)
    aircraft = "".join(f'[[aircraft]]\nname = "A{number}"\n{keys}{figures}' for number, keys in enumerate(lists))
    return f"{top}{aircraft}[drum]{drum}"


def largest_tour(seed: int) -> Path:
    """At every stated limit: 20 aircraft of 10 moves each, 50 camps, and a supply base for one site in seven."""
    chance = random.Random(f"largest tour {seed}")
    roles = ["station" if number % 10 == 0 else "cache" for number in range(100)]
    places = [place(chance, 100, 700, 360) for _ in roles]
    rows = [f"C{number},{role},{places[number]}," for number, role in enumerate(roles)]
    lists = [chance.sample(range(100), 10) for _ in range(20)]
    listed = sorted({base for bases in lists for base in bases})

    def nearest_base(position: str) -> str:
        return f"C{min(listed, key=lambda base: math.dist(on_plane(places[base]), on_plane(position)))}"

    for number in range(5000):
        position = place(chance, 10, 850, 360)
        loads = f"{chance.randrange(2000, 9000)},{chance.randrange(1500, 7000)}" if number < 50 else ","
        base = nearest_base(position) if number < 50 or chance.random() < 1 / 7 else ""
        rows.append(f"P{number},research,{position},,{loads},{base}")
    keys = [f"max_stops = 2\nstocking_stops = 1\nmoves_to = {[f'C{base}' for base in bases]}" for bases in lists]
    return written(f"largest-tour-{seed}", with_aircraft(keys), rows)


def on_plane(position: str) -> tuple[float, float]:
    lat, lon = map(float, position.split(","))
    return (90 + lat) * math.cos(math.radians(lon)), (90 + lat) * math.sin(math.radians(lon))


def many_stops(seed: int, stops: int) -> Path:
    """50 points and 100 places with fuel, and an aircraft that may stop at several in a row."""
    chance = random.Random(f"many stops {seed}")
    rows = [f"C{n},{'cache' if n % 5 else 'station'},{place(chance, 50, 900, 120)}," for n in range(100)]
    scenario = with_aircraft([f"max_stops = {stops}\nstocking_stops = {stops}"]).replace('"14 h"', '"24 h"')
    return written(f"stops-{stops}-{seed}", scenario, rows + points(chance, 50, 1000, 120))
