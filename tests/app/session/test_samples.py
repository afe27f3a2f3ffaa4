import pytest

from app.session.previews import previews
from app.session.samples import as_an_ali, guarded_samples
from msag.compare.inputs import Inputs
from parsing.recognition.columns import Columns
from parsing.tables.fingerprints import Shelf
from parsing.tables.reader import read_table
from tests.counties import write_lines


def samples(tmp_path, kind, *lines):
    (preview,) = previews(Inputs(**{kind: (write_lines(tmp_path / "file.csv", *lines),)}), Shelf())
    shown = {header: preview.samples(header) for header in preview.columns.headers}
    assert "ZEBULON" not in str(shown).upper()
    return shown


@pytest.mark.parametrize("kind", ["ali", "cases"])
def test_a_name_typed_into_an_address_is_not_among_the_samples(tmp_path, kind):
    rows = ["5,OAK ST,ZEBULON PIKE APT 2", "7,ELM ST C/O ZEBULON PIKE,ZEBULON PIKE", "9 ZEBULON,OAK ST,APT 3"]
    shown = samples(tmp_path, kind, "TN,NUMBER,STREET,LOCATION", *(f"5550000001,{row}" for row in rows))
    assert (shown["NUMBER"], shown["STREET"]) == ("5 · 7 · 9", "OAK ST · ELM ST")
    assert kind == "cases" or shown["LOCATION"] == "APT 2 · APT 3"


def test_a_list_shows_its_addresses_as_they_will_be_read(tmp_path):
    typed = ["5 Oak St Zebulon Pike", "Zebulon Pike called from a car", "7 Elm St (Zebulon)"]
    shown = samples(tmp_path, "cases", "ANI,Address", *(f"5550000001,{each}" for each in typed))
    assert shown["Address"] == "5 OAK ST · 7 ELM ST"


def test_a_column_in_question_is_shown_as_it_would_be_read_and_without_what_could_be_names(tmp_path):
    rows = [f"5,OAK ST,ELM ST C/O ZEBULON,{word}" for word in [*["ADA"] * 5, "ZEBULON SMITH"]]
    table = read_table(write_lines(tmp_path / "ali.csv", "NUMBER,STREET,STREET_NAME,F7", *rows), "ali")
    columns = Columns("ali", list(table.cells.columns), {"number": "NUMBER"}, suspects={"F7": "community"})
    columns.ask("street", "STREET", "STREET_NAME")
    shown = guarded_samples(table, columns, as_an_ali)
    assert {header: set(shown[header]) - {""} for header in shown} == {
        "NUMBER": {"5"},
        "STREET": {"OAK ST"},
        "STREET_NAME": {"ELM ST"},
        "F7": {"ADA"},
    }
