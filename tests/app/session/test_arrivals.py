import os

import pytest

from app.session.arrivals import Likeness, arrivals, replacing_the_older, with_saved_choices
from geocoder.gis.files import GisFiles
from msag.compare.inputs import Inputs
from parsing.tables.fingerprints import Shelf
from tests.counties import write_lines


def ali(path, numbers):
    return write_lines(path, "TN,NUMBER,STREET", *(f"{5550000000 + each},5,OAK ST" for each in numbers))


@pytest.mark.parametrize(
    ("numbers", "expected"),
    [(range(3, 14), [Likeness.NEWER]), (range(9, 19), []), (range(2), [Likeness.PART])],
)
def test_an_extract_is_known_by_its_numbers_and_not_by_its_name_or_addresses(tmp_path, numbers, expected):
    may = ali(tmp_path / "att may.csv", range(10))
    june = ali(tmp_path / "att june.csv", numbers)
    assert [each.likeness for each in arrivals(Inputs(ali=(may,)), Inputs(ali=(may, june)), Shelf())] == expected


def test_the_newer_takes_its_own_carriers_place_and_choices(tmp_path):
    att, tds = ali(tmp_path / "a.csv", range(10)), ali(tmp_path / "data.csv", range(20, 30))
    new = ali(tmp_path / "export.csv", range(1, 11))
    gis = GisFiles(fields={"ali.street@a.csv": "STREET", "ali.esn@a.csv.bak": "", "ali.esn@data.csv": ""})
    added = Inputs(gis=gis, ali=(att, tds, new))
    (arrival,) = arrivals(Inputs(gis=gis, ali=(att, tds)), added, Shelf())
    replaced = replacing_the_older(added, arrival)
    assert replaced.ali == (new, tds)
    assert list(replaced.gis.fields) == ["ali.street@export.csv", "ali.esn@a.csv.bak", "ali.esn@data.csv"]
    given = with_saved_choices(Inputs(gis=gis, ali=(att, tds)), Inputs(gis=gis, ali=(new,)), Shelf())
    assert given.gis.fields == {**gis.fields, "ali.street@export.csv": "STREET"}


def test_of_two_msags_added_together_the_later_saved_is_the_newer(tmp_path):
    new = write_lines(tmp_path / "a.csv", "STREET,LOW,HIGH", "OAK ST,1,9", "ELM ST,1,9", "ASH ST,1,19")
    old = write_lines(tmp_path / "b.csv", "HIGH,LOW,STREET", "9,1,ELM ST", "9,1,OAK ST", "9,1,ASH ST")
    os.utime(old, (0, 1_000_000_000))
    (arrival,) = arrivals(Inputs(), Inputs(msag=(new, old)), Shelf())
    assert (arrival.old, arrival.new, arrival.shared) == (old, new, 2)


def test_an_extract_may_stand_in_for_one_that_is_gone(tmp_path):
    paths = (tmp_path / "may.csv", ali(tmp_path / "june.csv", range(3)))
    (arrival,) = arrivals(Inputs(ali=paths[:1]), Inputs(ali=paths), Shelf())
    assert arrival.likeness is Likeness.FOR_A_LOST_FILE
