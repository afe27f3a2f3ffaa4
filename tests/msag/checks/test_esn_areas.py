from tests.counties import area, gis_of, point
from tests.msag.checks.planted import EAST, OAK, WEST, WHOLE, checked, said

ONE_ESN = [WHOLE | {"ESN": "91"}]


def test_tennessees_services_must_match_the_esn_areas_both_ways(tmp_path):
    gis = gis_of(
        tmp_path,
        "tennessee",
        roads=OAK,
        esn=[WEST | {"ESN": "1"}],
        law=[WHOLE],
        ems=[area(-100, -500, 190, 500, NAME="NEXT")],
    )
    assert said(gis, "esn_boundary") == [
        "173.0 acres lies outside the ESN areas.",
        "2.5 acres of the ESN areas has no polygon in this layer.",
    ]
    assert checked(gis, "esn_boundary").findings.severity.tolist() == ["critical"] * 2


def test_without_esn_areas_the_points_show_an_esn_with_two_agencies(tmp_path):
    points = [point(number, "OAK ST") for number in (5, 7, 103, 151)]
    assert said(gis_of(tmp_path, points=points, law=[WEST, EAST]), "esn_agencies") == [
        "ESN 101 has two law agencies: most of its points are in WEST, with 1 in EAST."
    ]


def test_two_areas_of_one_esn_must_name_the_same_agency(tmp_path):
    zones = [WEST | {"ESN": "91", "EMS": "Mercy"}, EAST | {"ESN": "91", "EMS": "County"}]
    assert said(gis_of(tmp_path, roads=OAK, esn=zones), "esn_agencies") == [
        "ESN 091 has two EMS agencies: most of it is in County, but 74.1 acres is in Mercy."
    ]


def test_polygons_without_a_name_are_one_agency_if_they_route_alike(tmp_path):
    def fire(*agencies):
        polygons = [
            {"shape": half["shape"], "Agency_ID": each} for half, each in zip((WEST, EAST), agencies, strict=True)
        ]
        return said(gis_of(tmp_path, "tennessee", roads=OAK, esn=ONE_ESN, fire=polygons), "esn_agencies")

    assert fire("a.example", "a.example") == []
    assert len(fire("a.example", "b.example")) == 1


def test_in_oklahoma_only_uncovered_ground_blocks(tmp_path):
    short = area(-100, -500, 190, 500, NAME="NEXT")
    gis = gis_of(tmp_path, "oklahoma", roads=OAK, esn=[WEST | {"ESN": "1"}], law=[WHOLE], ems=[short])
    assert checked(gis, "esn_boundary").findings[["kind", "severity"]].values.tolist() == [
        ["ems", "critical"],
        ["law", "warning"],
    ]


def test_an_access_point_does_not_make_its_esn_span_two_agencies(tmp_path):
    points = [point(5, "OAK ST", Placement="Structure"), point(5, "OAK ST", (300, 9), Placement="Property Access")]
    assert said(gis_of(tmp_path, points=points, law=[WEST, EAST]), "esn_agencies") == []
