"""Writes the Ross sample as a planner's workbook, with no home and with markup in a name, for the page's tests."""

import csv

import openpyxl
from common import SAMPLES

book = openpyxl.Workbook()
with (SAMPLES / "ross/sites.csv").open() as sites:
    for name, role, *figures in csv.reader(sites):
        book.active.append([name.replace("Minna Bluff", "<img src=x onerror=y>"), role.replace("home", ""), *figures])
book.save("sites.xlsx")
