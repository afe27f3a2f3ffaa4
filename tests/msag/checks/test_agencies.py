from msag.checks.agencies import agency_names
from tests.counties import area, gis_of
from tests.msag.checks.planted import OAK


def test_an_agency_is_named_by_its_id_and_by_its_uri_only_if_it_has_two(tmp_path):
    routes = [("a.gov", "tel:1"), ("b.gov", "tel:2"), ("b.gov", "tel:3"), ("", "tel:4")]
    fire = [area(at, 0, at + 1, 1, Agency_ID=agency, ServiceURI=uri) for at, (agency, uri) in enumerate(routes)]
    layer = gis_of(tmp_path, "tennessee", roads=OAK, fire=fire).layers["fire"]
    assert agency_names(layer).tolist() == ["a.gov", "b.gov at tel:2", "b.gov at tel:3", "tel:4"]
