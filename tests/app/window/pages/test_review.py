from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.app.window.driver import cells, drives, lines


def numbers(driver):
    return [int(number) for (number,) in cells(driver.pages.review.table, "number")]


def test_each_filter_narrows_the_records(ada):
    review = ada.pages.review
    ada.menu("Review")
    assert numbers(ada) == [7, 9, 11, 13]
    ada.choose(review.cause, "Street absent from the GIS")
    assert numbers(ada) == [13]
    ada.choose(review.cause, "Any cause")
    ada.choose(review.group, "All records")
    ada.choose(review.community, "ADA")
    assert numbers(ada) == [5, 7, 9, 11]
    QTest.keyClicks(review.search, "maple")
    ada.until(lambda: numbers(ada) == [11])
    ada.choose(review.esn, "202")
    assert review.tally.text() == "0 of 5 records"
    assert not review.except_button.isEnabled()


def test_a_failure_is_shown_beside_the_gis_with_its_fix_and_its_segment(ada):
    review = ada.pages.review
    ada.menu("Review")
    shown = " | ".join(lines(review.details))
    assert "The ALI | The roads | Street | OAK STREET | OAK ST | Number | 7 | 1-99 odd" in shown
    assert "Fix 1 | Rename OAK STREET to OAK ST in the ALI" in shown
    assert shown.endswith("Source | ali.csv, line 3")
    assert [shape.geom_type for shape in review.map.marked] == ["Point", "LineString"]
    ada.click_row(review.table, 3)
    assert "What to do" in lines(review.details)
    assert review.map.note == "This record has no place in the GIS."


def test_each_kind_of_record_is_described_in_its_own_terms(bea):
    review = bea.pages.review
    bea.menu("Review")
    bea.choose(review.comparison, "MSAG to roads")
    assert "The MSAG | The roads | Street | ELM ST | Number | 1-9 odd" in " | ".join(lines(review.details))
    bea.choose(review.comparison, "ALI to points")
    bea.choose(review.group, "Matches")
    assert lines(review.details)[0] == "5 OAK ST matches"
    assert [shape.geom_type for shape in review.map.marked] == ["Point"]
    assert not review.except_button.isEnabled()


@drives("ReviewPage: Copy")
def test_copy_takes_the_selected_records_in_words(ada):
    ada.menu("Review")
    ada.click("ReviewPage: Copy")
    _, record = QApplication.clipboard().text().splitlines()
    QApplication.clipboard().clear()
    assert record.split("\t")[:4] == ["Street name", "5550000002", "7", "OAK STREET"]
