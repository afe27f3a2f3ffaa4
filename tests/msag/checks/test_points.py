from tests.counties import gis_of, point
from tests.msag.checks.planted import checked, linked, messages, oklahoma, said, site


def test_a_link_must_name_an_active_road_that_holds_the_address(tmp_path):
    points = [linked("LEFT") | {"RCLMatch": "R9"}, linked("LEFT") | {"NGUID_ADD": "P2", "Address": 505}]
    assert said(gis_of(tmp_path, "oklahoma", roads=[oklahoma()], points=points), "segment_link") == [
        "It is linked to segment R9, which is not an active road.",
        "Its linked segment R1 does not hold 505 OAK ST.",
    ]


def test_a_unit_needs_its_designation(tmp_path):
    assert said(gis_of(tmp_path, "idaho", points=[site(Unit="4")]), "unit_fields") == [
        "Unit is '4'; it should be the full designation, such as Apartment 4."
    ]


def test_an_access_point_on_its_own_is_only_a_warning(tmp_path):
    report = checked(
        gis_of(tmp_path, "kentucky", points=[point(5, "OAK ST", PLACEMENT="PropertyAccess")]), "access_point"
    )
    assert messages(report) == ["5 OAK ST has only an access point, which is allowed only if it also marks the site."]
    assert report.findings.severity.item() == "warning"
