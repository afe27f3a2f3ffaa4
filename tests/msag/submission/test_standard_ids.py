import pytest

from geocoder.gis.profiles import profile_named
from msag.submission.standard_ids import standard_ids
from msag.submission.written import Written
from tests.counties import area, gis_of, point, road
from tests.msag.submission.submitted import translated


def ids(folder, points, profile="tennessee", agency="HENRY"):
    standard = profile_named(profile)
    written = Written(gis_of(folder, points=points).points, standard)
    return standard_ids(written, standard, written.constant(agency)).tolist()


@pytest.mark.parametrize("column", ["GlobalID", "OBJECTID"])
def test_ids_persist_whatever_is_added_deleted_or_reordered(tmp_path, column):
    def month(*numbers):
        own = [f"{{A{number}}}" if column == "GlobalID" else at for at, number in enumerate(numbers)]
        points = [point(number, "OAK ST", **{column: each}) for number, each in zip(numbers, own, strict=True)]
        return dict(zip(numbers, ids(tmp_path, points), strict=True))

    january, february = month(1, 3, 5), month(9, 5, 3)
    assert (february[3], february[5]) == (january[3], january[5])
    assert len({*january.values(), *february.values()}) == 4
    assert all(len(each) == 20 and each.removeprefix("HENRY_").isdecimal() for each in january.values())


def test_a_new_unit_does_not_change_its_buildings_id(tmp_path):
    house = point(5, "OAK ST", UNIT="")
    assert ids(tmp_path, [house | {"UNIT": "APT 1"}, house])[1] == ids(tmp_path, [house])[0]


def test_repeated_and_missing_ids_never_collide(tmp_path):
    own = ["7", "8", "8", "", "", "HENRY_9", "9"]
    made = ids(tmp_path, [point(5, "OAK ST", ADDRESS_ID=each) for each in own])
    assert (made[0], made[5], len(set(made))) == ("HENRY_7", "HENRY_9", 7)


def test_numbers_that_are_drawn_never_collide_in_a_narrow_field(tmp_path):
    made = ids(tmp_path, [point(number, "OAK ST") for number in range(1, 3001)], agency="THIRTEENCHARS")
    assert (len(set(made)), set(map(len, made))) == (3000, {20})


def test_without_an_agency_no_id_is_made(tmp_path):
    assert ids(tmp_path, [point(5, "OAK ST", ADDRESS_ID="7")], "nena", agency="") == [""]


def test_a_copy_of_a_feature_does_not_change_the_originals_id(tmp_path):
    points = [point(5, "OAK ST", ADDRESS_ID="7"), point(3, "OAK ST", ADDRESS_ID="7")]
    assert ids(tmp_path, points)[0] == "HENRY_7"


def test_a_boundary_keeps_its_id_when_it_is_redrawn_or_gains_an_island(tmp_path):
    def month(*zones):
        return translated(gis_of(tmp_path, roads=[road("OAK ST")], zones=zones), "tennessee", "HENRY")["zones"].ids

    island, redrawn = month(area(900, 0, 910, 9, ESN="101"), area(0, 0, 350, 50, ESN="101"))
    assert month(area(0, 0, 300, 50, ESN="101")).tolist() == [redrawn] != [island]


def test_a_segment_id_of_the_countys_own_is_the_local_part(tmp_path):
    gis = gis_of(tmp_path, roads=[road("OAK ST", SEG_ID=41), road("ELM ST", SEG_ID=42)])
    assert translated(gis, "missouri", "ada.example")["roads"].ids.tolist() == [
        "RCL41@ada.example",
        "RCL42@ada.example",
    ]


def test_a_malformed_id_takes_the_districts_usual_name(tmp_path):
    own = ["HENRY_1", "HENRY_2", "WILSON_3", "henry_4"]
    gis = gis_of(tmp_path, "tennessee", points=[point(5, "OAK ST", OIRID=each) for each in own])
    assert translated(gis, "tennessee", "")["points"].ids.tolist() == [*own[:3], "HENRY_4"]


def test_ids_without_a_gap_persist_through_the_first_deletion(tmp_path):
    points = [point(number, "OAK ST", ADDR_ID=number) for number in (1, 2, 3, 4)]
    assert ids(tmp_path, points) == ["HENRY_1", "HENRY_2", "HENRY_3", "HENRY_4"]
    assert ids(tmp_path, points[:1] + points[2:]) == ["HENRY_1", "HENRY_3", "HENRY_4"]
