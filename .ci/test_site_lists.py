"""Site lists made by GDAL and by other spreadsheet writers, and real ones, read by the installed program."""

import json
import subprocess
import unittest
from pathlib import Path

import openpyxl
import xlsxwriter
import xlwt
from common import SHARED, fuelcache, needs_shared, run

ROWS = [["Name", "Lat", "Lon", "Payload (lb)"], ["A", 77.5, 150.25, 900], ["B", 78.5, 151, None], ["C", 79, 152, 5]]
SOUTH, WEST = '0.000"°S"', '0.000"°W"'


class Projections(unittest.TestCase):
    def test_each_system_agrees_with_gdal_within_a_metre(self):
        south, north = [(-90, 0), (-84.3, -154.1), (-66, 110)], [(90, 0), (72.6, -38.5), (66, 179.9)]
        systems = {3031: south, 3976: south, 32761: south, 3413: north, 3995: north, 32661: north}
        systems |= {32607: [(69.6, -138.9)], 32758: [(-77.8, 166.7)], 32601: [(83.9, -179.9)]}
        for code, places in systems.items():
            Path("in.csv").write_text("name,y,x\n" + "".join(f"P{i},{y},{x}\n" for i, (y, x) in enumerate(places)))
            for name, extra in [("geojson", []), ("shp", []), ("shp.zip", []), ("csv", ["-lco", "GEOMETRY=AS_XY"])]:
                with self.subTest((code, name)):
                    file = f"out{code}.{name}"
                    source = ["-oo", "X_POSSIBLE_NAMES=x", "-oo", "Y_POSSIBLE_NAMES=y", "-oo", "KEEP_GEOM_COLUMNS=NO"]
                    run("ogr2ogr", "-s_srs", "EPSG:4326", "-t_srs", f"EPSG:{code}", *source, *extra, file, "in.csv")
                    sites = fuelcache("sites", file, *(["--crs", f"EPSG:{code}"] if name == "csv" else []))["sites"]
                    for site, (lat, lon) in zip(sites, places, strict=True):
                        self.assertAlmostEqual(site["lat"], lat, delta=6e-6)
                        if abs(lat) < 90:
                            self.assertAlmostEqual(site["lon"], lon, delta=6e-6)


class Workbooks(unittest.TestCase):
    """Each has a hemisphere in a number format, a payload merged over two rows, and a hidden row."""

    def assert_seen(self, file):
        read = fuelcache("sites", file)
        sites = [(it["name"], it["lat"], it["lon"], it["payload_lb"]) for it in read["sites"]]
        self.assertEqual(sites, [("A", -77.5, -150.25, 900), ("B", -78.5, -151, 900)])
        self.assertIn("hidden", json.dumps(read["warnings"]))

    def test_openpyxl(self):
        book = openpyxl.Workbook()
        sheet = book.active
        for row in ROWS:
            sheet.append(row)
        for _, lat, lon, _ in sheet.iter_rows(min_row=2):
            lat.number_format, lon.number_format = SOUTH, WEST
        sheet.merge_cells("D2:D3")
        sheet.row_dimensions[4].hidden = True
        book.save("openpyxl.xlsx")
        self.assert_seen("openpyxl.xlsx")

    def test_xlsxwriter_with_shared_and_inline_strings(self):
        for inline in [False, True]:
            with xlsxwriter.Workbook("writer.xlsx", {"constant_memory": inline}) as book:
                sheet = book.add_worksheet()
                formats = [None, *(book.add_format({"num_format": it}) for it in [SOUTH, WEST]), None]
                sheet.set_row(3, options={"hidden": True})
                for number, row in enumerate(ROWS):
                    for column, value in enumerate(row):
                        sheet.write(number, column, value, formats[column])
                sheet.merge.append([1, 3, 2, 3])
            self.assert_seen("writer.xlsx")

    def test_excel_97(self):
        book = xlwt.Workbook()
        sheet = book.add_sheet("Sites", cell_overwrite_ok=True)
        for number, row in enumerate(ROWS):
            for column, (value, pattern) in enumerate(zip(row, ["General", SOUTH, WEST, "General"], strict=True)):
                sheet.write(number, column, value, xlwt.easyxf(num_format_str=pattern))
        sheet.write_merge(1, 2, 3, 3, 900)
        sheet.row(3).hidden = True
        book.save("old.xls")
        self.assert_seen("old.xls")


@needs_shared
class RealSiteLists(unittest.TestCase):
    def test_each_reads_as_its_authors_meant(self):
        for file, count, name, lat, lon in [
            ("gcnet_northing_easting.csv", 28, "Summit", 72.57972, -38.50454),
            ("gmag_lon_0_360.csv", 201, "Contwoyto", 65.754, -111.25),
            ("jaws_stations.txt", 137, "gcnet_swiss", 69.56833, -49.31582),
            ("jaws_stations.txt", 137, "Laurie II", -77.439, 170.75),
            ("bas_waypoints_ddm.csv", 12, "Alpha", -69.915214, -75.014648),
            ("bowdoin_locations.gpx", 58, "B14BH1", 77.691244, -68.555749),
        ]:
            with self.subTest(file):
                sites = fuelcache("sites", SHARED / "site-lists" / file)["sites"]
                site = next(site for site in sites if site["name"] == name)
                self.assertEqual(len(sites), count)
                self.assertAlmostEqual(site["lat"], lat, places=5)
                self.assertAlmostEqual(site["lon"], lon, places=5)

    def test_a_legacy_code_page_and_an_outpost_need_no_flags(self):
        self.assertEqual(len(fuelcache("sites", SHARED / "site-lists/comnap_windows_1252.csv")["sites"]), 115)
        self.assertNotIn("Dome C", json.dumps(fuelcache("sites", SHARED / "site-lists/jaws_stations.txt")["warnings"]))

    def test_a_real_typo_is_named(self):
        command = ["fuelcache", "sites", SHARED / "site-lists/greenland_semicolon.csv"]
        refused = subprocess.run(command, check=False, capture_output=True, text=True)
        self.assertEqual(refused.returncode, 2)
        self.assertIn("JAR", refused.stderr)
        self.assertIn("694.98358", refused.stderr)


if __name__ == "__main__":
    unittest.main(verbosity=2)
