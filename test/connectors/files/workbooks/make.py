"""Writes the workbooks in this folder. Needs openpyxl, XlsxWriter and LibreOffice."""
import datetime
import shutil
import subprocess
import tempfile

import openpyxl
import xlsxwriter
from openpyxl.chart import BarChart, Reference

HEADER = ["Staff no", "Name", "Postcode", "Hired", "Pay", "Share", "Active"]
ROW = [815, "Zoë Q&A", 1067, datetime.date(2024, 1, 1), 4100.5, 0.25, True]
FORMATS = ["000000", "@", "00000", "dd/mm/yyyy", '#,##0.00 "€"', "0%", "General"]

with xlsxwriter.Workbook("xlsxwriter.xlsx", {"date_1904": True}) as book:
    sheet, lookup = book.add_worksheet("People"), book.add_worksheet("Lookup")
    sheet.write_row(0, 0, HEADER)
    for at, (value, code) in enumerate(zip(ROW, FORMATS)):
        sheet.write(1, at, value, book.add_format({"num_format": code}))
    lookup.write_column(0, 0, ["Sales", "Legal"])
    lookup.hide()

with tempfile.TemporaryDirectory() as folder:
    subprocess.run(["soffice", "--headless", "--convert-to", "xlsx", "--outdir", folder, "xlsxwriter.xlsx"], check=True)
    shutil.copy(f"{folder}/xlsxwriter.xlsx", "libreoffice.xlsx")

book = openpyxl.Workbook()
sheet = book.active
sheet.title = "People"
sheet.append(HEADER)
sheet.append(ROW)
for cell, code in zip(sheet[2], FORMATS):
    cell.number_format = code
chart = BarChart()
chart.add_data(Reference(sheet, 5, 1, 5, 2))
book.create_chartsheet("Chart", 0).add_chart(chart)
book.save("openpyxl.xlsx")

book = openpyxl.Workbook()
sheet = book.active
for row in [["Staff no", "Contact", None, "Login"], [None, "Phone", "Email"], [1, "555", '=D3&"@example.org"', "ann"]]:
    sheet.append(row)
for cells in ["A1:A2", "B1:C1", "D1:D2"]:
    sheet.merge_cells(cells)
book.save("two-row-header.xlsx")

with xlsxwriter.Workbook("uncalculated.xlsx") as book:
    sheet = book.add_worksheet()
    sheet.write_row(0, 0, ["Login", "Email", "Length"])
    sheet.write_row(1, 0, ["ann", '=A2&"@example.org"'])
    sheet.write_formula(1, 2, "=LEN(A2)", None, 3)
