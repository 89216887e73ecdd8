"""Reads the installed program's outputs with schemas, GDAL, openpyxl and HiGHS, in the current folder."""

import re
import subprocess
import unittest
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

    def test_gdal_reads_every_feature(self):
        fuelcache("plan", ROSS, "-o", "ross.kmz", "-o", "ross.geojson", "-o", "ross.gpx")
        folders = feature_counts("ross.kmz")
        expected = {"Home": 1, "Fuel caches": 3, "Research points": 23, "Out of reach": 3, "Flight paths": 23}
        self.assertEqual({name: folders[name] for name in expected}, expected)
        self.assertEqual(list(feature_counts("ross.geojson").values()), [72])
        layers = feature_counts("ross.gpx")
        self.assertEqual((layers["waypoints"], layers["routes"]), (32, 26))

    def test_the_workbook_holds_the_totals(self):
        plan = fuelcache("plan", SEASON, "-o", "season.xlsx")
        book = openpyxl.load_workbook("season.xlsx")
        summary = {row[0]: row[1] for row in book["Summary"].values}
        self.assertAlmostEqual(summary["Total fuel (lb)"], plan["total_fuel_lb"], delta=0.01)
        self.assertEqual(summary["Drums to load at home"], plan["totals"]["drums_to_load"])
        header, *legs = book["Legs"].values
        burned = sum(leg[header.index("Burn (lb)")] for leg in legs)
        self.assertAlmostEqual(burned, plan["research_fuel_lb"], delta=0.01)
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
