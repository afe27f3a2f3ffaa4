import openpyxl
import pandas as pd
import pypdf

from msag.writing import pdf
from msag.writing.documents import Document, Grid
from msag.writing.printed_book import write_printed_book
from msag.writing.workbook import workbook
from tests.msag.reports.reading import pdf_text

AWKWARD = ["=1+1", "<para><img src='x.png'/>&amp;", "http://example.org", "Łódź 山"]


def document(*values, name="List", title="A & B"):
    grid = Grid(name=name, title="Things", cells=pd.DataFrame({"Thing": values, "Count": 1200}), widths=[30, 100])
    return Document(title=title, subtitle="", facts=dict.fromkeys(AWKWARD, "=2"), paragraphs=AWKWARD, grids=[grid] * 2)


def test_text_stays_text_in_a_pdf_and_a_missing_letter_is_named(tmp_path):
    pdf.write_pdf(tmp_path / "é.pdf", document(*AWKWARD))
    assert "=1+1 <para><img src='x.png'/>&amp; http://example.org Łódź [U+5C71]" in pdf_text(tmp_path / "é.pdf")
    assert list(pypdf.PdfReader(tmp_path / "é.pdf").pages[0].mediabox) == [0, 0, 792, 612]


def test_text_longer_than_a_page_is_all_there(tmp_path):
    pdf.write_pdf(tmp_path / "a.pdf", document("zigzag " * 400, "Q" * 300))
    words = pdf_text(tmp_path / "a.pdf")
    assert (words.count("zigzag"), words.count("Q")) == (800, 600)
    assert "Q" * 30 not in words


def test_a_list_too_long_for_paper_says_where_the_rest_is(tmp_path, monkeypatch):
    monkeypatch.setattr(pdf, "MOST_ROWS", 2)
    pdf.write_pdf(tmp_path / "a.pdf", document("one", "two", "three", "four"))
    assert "two 1,200 This list is not complete: the workbook has 2 more lines." in pdf_text(tmp_path / "a.pdf")


def test_text_stays_text_in_a_workbook_whose_sheets_print_on_letter_paper(tmp_path):
    write_printed_book(tmp_path / "a.xlsx", document(*AWKWARD, "long " * 20, name="a/b" * 20))
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    assert [len(name) for name in book.sheetnames] == [5, 31, 31]
    assert {cell.data_type for sheet in book for row in sheet for cell in row if cell.value} == {"s", "n"}
    sheet = book.worksheets[1]
    assert [cell.value for cell in sheet["A"][3:7]] == AWKWARD
    assert sheet.row_dimensions[8].height > 50
    assert (sheet.page_setup.paperSize, sheet.print_title_rows) == (1, "$3:$3")
    assert "A && B" in sheet.oddFooter.left.text


def test_a_table_too_wide_for_one_page_is_not_shrunk_to_it(tmp_path):
    with workbook(tmp_path / "a.xlsx") as book:
        book.add_table("Wide", pd.DataFrame({name: ["x" * 60] for name in "abcde"}))
    sheet = openpyxl.load_workbook(tmp_path / "a.xlsx")["Wide"]
    assert (sheet.page_setup.scale, sheet.print_title_cols) == (80, "$A:$A")
