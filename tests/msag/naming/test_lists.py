import openpyxl
import pytest

from msag.naming.lists import MOST_NAMES, names_filed, names_typed
from parsing.errors import InputError
from tests.counties import write_lines


@pytest.mark.parametrize(
    "text",
    [
        "Oak St\r\n\r\n  New   Road \r\n",
        "Oak St, New Road",
        "1. Oak St\n2) New Road",
        "• Oak St\n- New Road",
        "Street name\nOak St\nNew Road",
        "1\tOak St\n2\tNew Road",
        "Oak\tSt\nNew\tRoad",
        "Lark Farms\nLot\tOwner name\tStreet name\tType\n1\tPat Doe\tOak\tSt\n2\tPat Doe\tNew\tRoad",
        "First choice\tSecond choice\nOak St\tNew Road",
    ],
)
def test_a_list_is_read_as_it_is_typed_or_pasted(text):
    assert names_typed(text) == ["Oak St", "New Road"]


def test_a_heading_in_the_middle_of_a_list_loses_no_name():
    assert names_typed("Oak St\nRoad\nElm St") == ["Oak St", "Road", "Elm St"]


def test_a_file_keeps_its_first_name_and_its_accents(tmp_path):
    (tmp_path / "plat.txt").write_bytes("Cañon Rd\r\n5 Oaks Ln\r\n".encode("cp1252"))
    book = openpyxl.Workbook()
    for name in ("Cañon Rd", None, "5 Oaks Ln"):
        book.active.append([None, name])
    book.save(tmp_path / "plat.xlsx")
    assert names_filed(tmp_path / "plat.txt") == names_filed(tmp_path / "plat.xlsx") == ["Cañon Rd", "5 Oaks Ln"]


@pytest.mark.parametrize(
    ("name", "lines", "words"),
    [
        ("people.csv", ["NAME,TOWN", "Pat Doe,Ada"], "people.csv has several columns. Head the one"),
        ("empty.csv", [""], "empty.csv has no names"),
        ("quote.csv", ['"Oak St', "Elm St"], "stray quotation mark"),
        ("plat.pdf", ["%PDF"], "Save it as Excel, CSV or text"),
        ("broken.xlsx", ["Oak St"], "cannot be read as a workbook"),
        ("long.txt", ["Oak St"] * (MOST_NAMES + 1), "more than 2,000 names"),
    ],
)
def test_a_file_that_is_not_a_list_of_names_is_refused(tmp_path, name, lines, words):
    with pytest.raises(InputError, match=words):
        names_filed(write_lines(tmp_path / name, *lines))
