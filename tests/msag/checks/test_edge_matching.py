"""Oak Street leaves this county at x=200."""

import pytest

from tests.counties import area, block, gis_of, point, road, write_gis, write_layer
from tests.msag.checks.planted import EAST, OAK, WEST, checked, messages

EDGES = ("neighbour_boundary", "neighbour_ends", "neighbour_ranges")
SECOND = ((200, 0), (400, 0))
FAR_SIDE = road("ASH ST", line=((800, 0), (800, 200)))


@pytest.fixture(scope="module")
def ours(tmp_path_factory):
    return gis_of(tmp_path_factory.mktemp("ours"), "missouri", roads=[OAK[0] | {"UID": "A1"}], psap=[WEST], fire=[WEST])


def against(ours, folder, **layers):
    return checked(ours, *EDGES, neighbours=(write_gis(folder, "next.gpkg", **layers),))


@pytest.mark.parametrize(
    ("theirs", "expected"),
    [
        (OAK[1], []),
        (road("HWY 9", line=SECOND), []),
        (road("OAK ST", (5001, 5099), (5000, 5098), SECOND), []),
        (road("OAK ST", line=SECOND, GeoMSAG_L="N", GeoMSAG_R="N"), []),
        (
            road("OAK STREET", (101, 199), (100, 198), ((240, 0), (400, 0))),
            ["OAK ST and the neighbor's OAK STREET (1 in next.gpkg) miss by 131 ft."],
        ),
        (
            road("HWY 9", line=((198, 1), (400, 0))),
            ["OAK ST and the neighbor's HWY 9 (1 in next.gpkg) miss by 7.3 ft."],
        ),
        (
            road("LINE RD", line=((200, -300), (200, 300))),
            [
                "OAK ST and the neighbor's LINE RD (1 in next.gpkg) touch where only one of them ends. "
                "Agree on a node for both."
            ],
        ),
        (
            road("HWY 9", line=((240, 0), (400, 0))),
            ["OAK ST ends on the boundary in next.gpkg, and no road there goes on from it. It may be a dead end."],
        ),
        (
            road("OAK ST", (95, 199), (100, 198), SECOND),
            ["The left range of OAK ST, 1-99 odd, overlaps the neighbor's 95-199 odd (1 in next.gpkg)."],
        ),
        (
            road("OAK ST", (101, 199), (150, 198), SECOND),
            [
                "Numbers are missing between the right range of OAK ST, 2-98 even, and the neighbor's 150-198 even "
                "(1 in next.gpkg)."
            ],
        ),
        (
            road("OAK ST", (100, 198), (101, 199), SECOND),
            ["Odd and even change sides where OAK ST goes on into the neighbor's 1 in next.gpkg."],
        ),
    ],
    ids=lambda value: value["STREET"] if isinstance(value, dict) else len(value),
)
def test_a_road_is_matched_with_the_neighbors(ours, tmp_path, theirs, expected):
    assert messages(against(ours, tmp_path, roads=[theirs, FAR_SIDE], psap=[EAST])) == expected


@pytest.mark.parametrize(
    ("town", "line", "expected"),
    [("ADA", FAR_SIDE["shape"], ["warning"]), ("ROFF", FAR_SIDE["shape"], []), ("ROFF", SECOND, ["advice"])],
)
def test_a_namesake_overlaps_only_in_one_community_or_at_the_line(ours, tmp_path, town, line, expected):
    report = against(ours, tmp_path, roads=[road("OAK ST", line=line, town=town)])
    assert report.findings.severity.tolist() == expected


def test_a_download_that_includes_this_county_is_not_compared_with_itself(ours, tmp_path):
    roads = [OAK[0] | {"UID": "A1"}, OAK[1] | {"UID": "B1"}]
    report = against(ours, tmp_path, roads=roads, psap=[WEST, EAST], points=[point(105, "OAK ST")])
    assert report.checks.status.tolist() == ["passed"] * 3


def test_each_layer_is_matched_with_its_own_kind(ours, tmp_path):
    report = against(ours, tmp_path, psap=[EAST], fire=[area(190, -500, 900, 500, NAME="NEXT")])
    assert list(zip(report.findings.fault, report.findings.kind, strict=True)) == [("neighbour_overlap", "fire")]
    assert report.checks.status.tolist() == ["failed", "not run", "not run"]


@pytest.mark.parametrize("profile", ["tennessee", "oklahoma", "idaho", "nena"])
def test_without_a_psap_layer_the_esn_areas_are_the_outline(tmp_path, profile):
    gis = gis_of(tmp_path, profile, roads=OAK[:1], esn=[WEST | {"ESN": "1"}])
    theirs = write_layer(tmp_path / "next.gpkg", "Polygons", [area(210, -500, 900, 500, NAME="NEXT")], "EPSG:2274")
    findings = checked(gis, "neighbour_boundary", neighbours=(theirs,)).findings
    assert list(zip(findings.fault, findings.kind, strict=True)) == [("neighbour_gap", "zones")]


def test_a_boundary_that_is_nowhere_near_does_not_pass(ours, tmp_path):
    assert messages(against(ours, tmp_path, psap=[area(5000, 0, 6000, 500, NAME="NEXT")])) == [
        "The boundary in next.gpkg comes nowhere within 328 ft of this one. Check that it is a neighbor's."
    ]


def test_roads_that_cannot_be_read_are_said_to_be_unmatched(ours, tmp_path):
    unclear = {name: value for name, value in block("OAK ST", 1).items() if name != "R_TO"}
    report = against(ours, tmp_path, roads=[unclear], psap=[EAST])
    assert report.findings.fault.tolist() == ["neighbour_roads_unread"]
    assert report.checks.status.tolist() == ["passed", "failed", "not run"]


def test_layers_named_as_a_neighbors_are_recognized(ours, tmp_path):
    layers = {"Surrounding_Roads": [OAK[1]], "Neighbor_PSAP": [EAST], "Neighbor_Fire": [EAST]}
    assert against(ours, tmp_path, **layers).checks.status.tolist() == ["passed"] * 3


@pytest.mark.parametrize(
    ("line", "severity"), [(((200, -300), (200, 300)), "advice"), (((100, 0), (100, 300)), "warning")]
)
def test_a_split_that_only_the_neighbor_can_make_is_advice(ours, tmp_path, line, severity):
    assert against(ours, tmp_path, roads=[road("LINE RD", line=line)]).findings.severity.tolist() == [severity]
