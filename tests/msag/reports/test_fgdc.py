from xml.etree import ElementTree

import pytest

from geocoder.gis.profiles import profile_named
from msag.orders.county import UNNAMED, County
from msag.reports.fgdc import has_contact, record_for
from tests.counties import degrees, gis_of, road
from tests.msag.submission.submitted import translated

COUNTY = County(name="Ada & <Bee>", agency="Ada 911", contact="Jo Lee, GIS Manager, (580) 555-0101, jo@ada.example")


@pytest.fixture(scope="module")
def roads(tmp_path_factory):
    return translated(gis_of(tmp_path_factory.mktemp("county"), roads=[road("OAK ST")]), "missouri")["roads"]


def says(record, *tags):
    return [ElementTree.fromstring(record).findtext(f".//{tag}") for tag in tags]


def test_a_record_is_made_from_the_data_and_the_projects_contact(roads):
    record = record_for(roads, profile_named("missouri"), COUNTY, None)
    contact = ["Ada 911", "Jo Lee", "GIS Manager", "(580) 555-0101", "jo@ada.example"]
    assert says(record, "origin", "cntper", "cntpos", "cntvoice", "cntemail") == contact
    assert says(record, "placekey", "ptvctcnt", "horizdn") == ["Ada & <Bee>", "1", "World Geodetic System 1984"]
    assert list(map(float, says(record, "westbc", "southbc"))) == pytest.approx(degrees(0, 0), abs=1e-3)


def test_the_countys_own_description_is_carried_on_and_no_contact_is_made_up(roads):
    had = ElementTree.fromstring("<metadata><dataIdInfo><idAbs>Surveyed in 2020.</idAbs></dataIdInfo></metadata>")
    record = record_for(roads, profile_named("missouri"), UNNAMED, had)
    assert says(record, "abstract", "origin") == ["Surveyed in 2020.", "Unknown"]
    assert not has_contact(record)
