import zipfile

import openpyxl
import pytest
import xlwt
from hypothesis import given, settings
from hypothesis import strategies as st

from parsing import InputError, errors
from parsing.tables.reader import read_table
from tests.counties import write_layer

CLEAN = "TN,CUSTOMER,NUMBER,STREET\n5550000001,JO DOE,12,CAÑON ST\n5550000002,AL ROE,14,OAK ST\n"
ROWS = [line.split(",") for line in CLEAN.splitlines()]
EXPECTED = [["5550000001", "12", "CAÑON ST"], ["5550000002", "14", "OAK ST"]]


def read(tmp_path, data, name="ali.csv", **options):
    (tmp_path / name).write_bytes(data.encode() if isinstance(data, str) else data)
    return read_table(tmp_path / name, "ali", **options)


def values(table):
    return [[cell.strip() for cell in row] for row in table.cells.values.tolist()]


SAVED = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "Windows code page": CLEAN.encode("cp1252"),
    "Excel's Unicode text": CLEAN.replace(",", "\t").encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-le"),
    "Windows line ends": CLEAN.replace("\n", "\r\n"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN.rstrip(),
    "pipes": CLEAN.replace(",", "|"),
    "semicolons with a sep line": "sep=;\n" + CLEAN.replace(",", ";"),
    "titles": "ALI extract, Larkin County\nRun: 1/2/2024\n\n" + CLEAN,
    "blank rows": CLEAN.replace("ST\n5", "ST\n\n , ,,\n5") + ",,,\n\n",
    "a trailer": CLEAN + "Total records: 2\n",
    "a repeated header": CLEAN.replace("\n5550000002", "\nTN,CUSTOMER,NUMBER,STREET\n5550000002"),
    "quotes after spaces": "\n".join(", ".join(f'"{cell}"' for cell in row) for row in ROWS),
    "a line break in a name": CLEAN.replace("JO DOE", '"DOE,\nJO"'),
    "a separator at each line's end": CLEAN.replace("\n", ",\n"),
}


@pytest.mark.parametrize("way", SAVED)
def test_a_file_as_people_save_it_reads_like_a_clean_one(tmp_path, way):
    assert values(read(tmp_path, SAVED[way])) == EXPECTED


def test_records_keep_their_line_in_the_file(tmp_path):
    assert read(tmp_path, "Title\n\n" + CLEAN.replace("ST\n5", "ST\n\n5")).lines.tolist() == [4, 6]


@pytest.mark.parametrize("damage", ["DOE, JO", '"JO DOE'])
def test_a_broken_line_is_one_blank_record_and_leaks_no_name(tmp_path, damage):
    table = read(tmp_path, CLEAN.replace("JO DOE", damage))
    assert values(table) == [["", "", ""], EXPECTED[1]] and list(table.faults) == [2]


def test_workbooks_old_and_new_and_dbase_read_like_text(tmp_path):
    book, old = openpyxl.Workbook(), xlwt.Workbook()
    book.active.append(["Notes about this export"])
    sheet, old_sheet = book.create_sheet("Data"), old.add_sheet("Data")
    for at, row in enumerate([["ALI"], [], *ROWS]):
        sheet.append([int(cell) if cell.isdigit() else cell for cell in row])
        for column, cell in enumerate(row):
            old_sheet.write(at, column, int(cell) if cell.isdigit() else cell)
    book.save(tmp_path / "a.xlsx")
    old.save(tmp_path / "a.xls")
    write_layer(
        tmp_path / "a.dbf", "a", [dict(zip(ROWS[0], row, strict=True)) for row in ROWS[1:]], driver="ESRI Shapefile"
    )
    assert [values(read_table(tmp_path / f"a.{ending}", "ali")) for ending in ("xlsx", "xls", "dbf")] == [EXPECTED] * 3
    assert read_table(tmp_path / "a.xlsx", "ali").lines.tolist() == [4, 5]


def test_two_sheets_of_the_same_records_are_ambiguous_until_one_is_named(tmp_path):
    book = openpyxl.Workbook()
    for sheet in (book.active, book.create_sheet("Second")):
        for row in ROWS:
            sheet.append(row)
    book.save(tmp_path / "a.xlsx")
    with pytest.raises(InputError, match="sheets Sheet, Second"):
        read_table(tmp_path / "a.xlsx", "ali")
    assert values(read_table(tmp_path / "a.xlsx" / "Second", "ali")) == EXPECTED


def fixed(number, street, end="\r\n"):
    return (
        f"I5550000001{number:<10}{'':6}{street:<66}{'ADA':<32}OK{'':60}{'JO DOE':<32}10{'':4}00101".ljust(511)
        + "*"
        + end
    )


def framed(*records, end="\r\n"):
    return "UHL".ljust(512) + end + "".join(records) + "UTL".ljust(512) + end


@pytest.mark.parametrize("end", ["\r\n", "\n", ""])
@pytest.mark.parametrize("encoding", ["cp1252", "utf-8"])
def test_fixed_width_reads_with_any_line_end_and_never_holds_the_name(tmp_path, end, encoding):
    cells = read(
        tmp_path, framed(fixed(12, "CAÑON ST", end), fixed(14, "OAK ST", end), end=end).encode(encoding), "a.dat"
    ).cells
    assert cells[["number", "street", "esn"]].values.tolist() == [
        ["12", "CAÑON ST", "00101"],
        ["14", "OAK ST", "00101"],
    ]
    assert "DOE" not in cells.to_csv()


def test_a_carriers_own_layout_can_be_described(tmp_path):
    (tmp_path / "own.toml").write_text(
        "[ali]\nlength = 20\n[ali.fields]\nnumber = [1, 5]\nstreet = [6, 20]\n", encoding="utf-8"
    )
    assert values(
        read(tmp_path, "12   OAK ST         \n14   ELM ST         \n", "a.txt", layout_file=tmp_path / "own.toml")
    ) == [["12", "OAK ST"], ["14", "ELM ST"]]


@pytest.mark.parametrize(
    ("name", "data", "message"),
    [
        ("a.csv", "", "is empty"),
        ("a.csv", CLEAN[:-12], "middle of line 3"),
        ("a.csv", bytes(range(256)) * 9, "is not a table"),
        ("a.csv", CLEAN + "5550000003,X,1," + "A" * 10_001 + "\n", "line 4 has a value longer"),
        ("a.csv", "TN,STREET" + ",X" * 1000 + "\n", "more than 1,000 columns"),
        ("a.xlsx", b"PK\x03\x04 cut short", "damaged"),
        ("a.xls", "<html><table>", "web page"),
        ("a.dbf", b"\x03" + b"\xff" * 40, "damaged"),
        ("a.dat", framed(fixed(12, "OAK ST"))[:-514], "cut short"),
        ("a.dat", framed(fixed(12, "OAK ST"))[:700], "cut short"),
        (
            "a.dat",
            framed(*[("   " + fixed(12, "OAK ST"))[:512] + "\r\n"] * 5),
            "does not fit the NENA 2.1 ALI layout",
        ),
    ],
    ids=range(11),
)
def test_a_bad_file_gets_a_message_that_names_it(tmp_path, name, data, message):
    with pytest.raises(InputError, match=message) as refusal:
        read(tmp_path, data, name)
    assert name in str(refusal.value)


def test_files_and_archives_past_the_limits_are_refused_unread(tmp_path, monkeypatch):
    with zipfile.ZipFile(tmp_path / "a.xlsx", "w", zipfile.ZIP_BZIP2) as archive:
        archive.writestr("sheet.xml", bytes(60 * 2**20))
    with pytest.raises(InputError, match="past the limit"):
        read_table(tmp_path / "a.xlsx", "ali")
    monkeypatch.setattr(errors, "MAX_FILE_BYTES", 10)
    with pytest.raises(InputError, match="over the limit"):
        read(tmp_path, CLEAN)


edits = st.lists(
    st.tuples(
        st.integers(0, 2000),
        st.integers(0, 30),
        st.sampled_from([b"", b",", b'"', b"\n", b"\r", b"\0", b"\xff", b"UTL", b" " * 9, b"TN", b"\t"]),
    ),
    max_size=5,
)


@settings(max_examples=250)
@given(
    st.sampled_from([CLEAN, "Title\n" + CLEAN.replace(",", "|"), framed(fixed(12, "OAK ST"), fixed(14, "ELM ST"))]),
    edits,
)
def test_a_damaged_table_is_read_or_refused_but_never_crashes(tmp_path, text, changes):
    data = bytearray(text.encode())
    for at, length, insert in changes:
        data[at % (len(data) + 1) : at % (len(data) + 1) + length] = insert
    try:
        table = read(tmp_path, bytes(data))
    except InputError as error:
        assert "ali.csv" in str(error)
    else:
        assert len(table.lines) == len(table.cells)
