"""Small tables, saved in the ways that the readers must cope with."""

import openpyxl

from parsing.tables.reader import read_table
from tests.counties import write_lines

HEADER = ["STREET", "LOW", "HIGH", "O_E", "COMMUNITY", "ESN"]
RANGES = [
    ["N MAIN ST", "1", "99", "B", "ADA", "101"],
    ["OAK AVE", "100", "10098", "E", "ADA", "101"],
    ["MILL CREEK RD", "1", "9", "", "FORT ROFF", "022"],
]


def values(table):
    return [[cell.strip() for cell in row] for row in table.cells.values.tolist()]


def from_lines(folder, *lines, kind="msag", name="table.csv"):
    """A line may be given as its cells."""
    joined = [line if isinstance(line, str) else ",".join(line) for line in lines]
    return read_table(write_lines(folder / name, *joined), kind)


def write_book(path, sheets, hidden=()):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        sheet.sheet_state = "hidden" if title in hidden else "visible"
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def from_sheets(folder, sheets, kind="msag", hidden=()):
    return read_table(write_book(folder / "book.xlsx", sheets, hidden), kind)


def nena(number, street="OAK ST", function="I", location="", name="JO DOE", esn="00101"):
    """An ALI record of 512 characters."""
    address = f"{number:<10}{'':6}{street:66}{'ADA':32}OK{location:60}"
    return f"{function}5550000001{address}{name:32}10ADAX{esn:5}".ljust(511) + "*"
