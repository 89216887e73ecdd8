"""Reads the installed program's outputs with schemas, GDAL, openpyxl and HiGHS, in the current folder."""

import re
import subprocess
import unittest
from datetime import date
from pathlib import Path

import highspy
import openpyxl
from common import SAMPLES, SHARED, fuelcache, needs_shared, run

ROSS, SEASON = SAMPLES / "ross/scenario.toml", SAMPLES / "ross-season/scenario.toml"


def feature_counts(file):
    listing = run("ogrinfo", "-ro", "-so", "-al", file)
    return {
        name: int(count) for name, count in re.findall(r"Layer name: (.*)\n(?:.*\n)*?Feature Count: (\d+)", listing)
    }


class Outputs(unittest.TestCase):
    def assert_valid(self, file, schema):
        command = ["xmllint", "--nonet", "--noout", "--schema", SHARED / "schema" / schema, file]
        self.assertEqual(subprocess.run(command, check=False).returncode, 0)

    @needs_shared
    def test_every_map_and_gpx_passes_its_schema(self):
        Path("pole.csv").write_text(
            "name,role,lat,lon\nA & B ]]> <b>,home,-90,0\nC,cache,-87,180\nR,research,-84,180\n"
        )
        for command in [
            ("plan", ROSS),
            ("plan", SEASON),
            ("plan", SAMPLES / "ross-calendar/scenario.toml", "--time-limit", "1"),
            ("plan", "pole.csv"),
            ("check", ROSS, SAMPLES / "ross/hand-plan.csv"),
            ("suggest", ROSS),
            ("sites", "pole.csv"),
        ]:
            with self.subTest(command):
                fuelcache(*command, "-o", "out.kml", "-o", "out.gpx")
                self.assert_valid("out.kml", "kml22gx.xsd")
                self.assert_valid("out.gpx", "gpx.xsd")
        fuelcache("compare", ROSS, "-o", "out.kml")
        self.assert_valid("out.kml", "kml22gx.xsd")

    @needs_shared
    def test_every_flight_plan_passes_its_schema(self):
        Path("odd.csv").write_text(
            "name,role,lat,lon\nСтанция Восток,home,-90,0\n<&>,research,-88,180\n7,research,-88,9\n"
        )
        for scenario in [SAMPLES / "peninsula/scenario.toml", "odd.csv"]:
            plan = fuelcache("plan", scenario, "--fpl", Path(scenario).stem, "-o", "out.kml", "-o", "out.gpx")
            files = list(Path(Path(scenario).stem).glob("*.fpl"))
            self.assertEqual(len(files), len(plan["flights"]) + len(plan["stocking"]))
            for file, schema in [("out.kml", "kml22gx.xsd"), ("out.gpx", "gpx.xsd")]:
                self.assert_valid(file, schema)
            for file in files:
                self.assert_valid(file, "FlightPlanv1-garmin.xsd")

    def test_gdal_finds_every_polygon_valid(self):
        sites = "".join(
            f"R{lon},research,{lat},{lon}\n" for lat, lon in [(-84, 170), (-84.5, -170), (-85, 20), (-84, -80)]
        )
        Path("polar.csv").write_text("name,role,lat,lon\nH,home,-89.5,100\n" + sites)
        for scenario in [ROSS, "polar.csv", SAMPLES / "ross-flights/scenario.toml"]:
            fuelcache("suggest", scenario, "-o", "bands.geojson", "-o", "bands.kml")
            for file, layer in [
                ("bands.geojson", next(iter(feature_counts("bands.geojson")))),
                ("bands.kml", "Savings map"),
            ]:
                with self.subTest((scenario, file)):
                    query = f"select ST_IsValid(geometry) as valid from \"{layer}\" where kind = 'savings'"
                    found = run("ogrinfo", "-ro", "-q", "-dialect", "sqlite", "-sql", query, file)
                    self.assertEqual(set(re.findall(r"valid \(Integer\) = (\S+)", found)), {"1"})

    def test_gdal_reads_every_feature(self):
        fuelcache("plan", ROSS, "-o", "ross.kmz", "-o", "ross.geojson", "-o", "ross.gpx")
        folders = feature_counts("ross.kmz")
        expected = {"Home": 1, "Fuel caches": 3, "Research points": 23, "Out of reach": 3, "Flight paths": 23}
        self.assertEqual({name: folders[name] for name in expected}, expected)
        self.assertEqual(list(feature_counts("ross.geojson").values()), [78])
        layers = feature_counts("ross.gpx")
        self.assertEqual((layers["waypoints"], layers["routes"]), (32, 31))

    def test_a_workbook_ticked_off_in_another_program_plans_the_rest(self):
        scenario = SAMPLES / "peninsula/scenario.toml"
        plan = fuelcache("plan", scenario, "-o", "days.xlsx")
        book = openpyxl.load_workbook("days.xlsx")
        for row, tick in zip(
            book["Days"].iter_rows(min_row=2), ["x", "Yes", True, date(2026, 12, 1)] * 3, strict=False
        ):
            row[2].value = tick
        book.save("days.xlsx")
        rest = fuelcache("plan", scenario, "--flown", "days.xlsx")
        flown = sum(it["fuel_lb"] for it in plan["flights"] + plan["stocking"] if it["number"] <= 12)
        self.assertLessEqual(rest["total_fuel_lb"] + flown, plan["total_fuel_lb"] + 1)
        self.assertEqual(len(rest["unreachable"]), len(plan["unreachable"]))

    def test_the_workbook_holds_the_totals(self):
        plan = fuelcache("plan", SEASON, "-o", "season.xlsx")
        book = openpyxl.load_workbook("season.xlsx")
        summary = {row[0]: row[1] for row in book["Summary"].values}
        self.assertAlmostEqual(summary["Total fuel (lb)"], plan["total_fuel_lb"], delta=0.01)
        self.assertEqual(summary["Drums to load at home"], plan["totals"]["drums_to_load"])
        header, *legs = book["Legs"].values
        burned = sum(leg[header.index("Burn (lb)")] for leg in legs)
        self.assertAlmostEqual(burned, plan["research_fuel_lb"], delta=0.01)
        header, *_, total = book["Days"].values
        self.assertAlmostEqual(total[header.index("Fuel (lb)")], plan["total_fuel_lb"], delta=0.01)
        self.assertEqual({sheet.freeze_panes for sheet in book}, {"A2"})

    @needs_shared
    def test_highs_agrees_on_the_exported_model(self):
        for scenario in [ROSS, SHARED / "cases/bench/r20-c2-0.toml", SHARED / "cases/bench/r50-c4-2.toml"]:
            plan = fuelcache("plan", scenario, "-o", "model.mps")
            solver = highspy.Highs()
            solver.silent()
            solver.setOptionValue("mip_rel_gap", 0)
            solver.readModel("model.mps")
            solver.run()
            self.assertAlmostEqual(solver.getObjectiveValue(), plan["total_fuel_lb"], delta=1)


if __name__ == "__main__":
    unittest.main(verbosity=2)
