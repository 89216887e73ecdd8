"""Writes the Ross sample as a planner's workbook, with no home and with one bad row, for the page's tests."""

import csv

import openpyxl
from common import SAMPLES

book = openpyxl.Workbook()
with (SAMPLES / "ross/sites.csv").open() as sites:
    for name, role, *figures in csv.reader(sites):
        book.active.append([name, role.replace("home", ""), *figures])
book.active.append(["Mistyped", "", -779, 165])
book.save("sites.xlsx")
