import numpy as np
import pyogrio
import pytest
import shapely

from geocoder.gis.files import GisFiles
from msag.changes.applying import apply_edits
from msag.changes.edits import Edit, Field
from msag.checks.catalogue import CHECKS
from msag.checks.report import run_checks
from msag.checks.survey import CheckOptions, Limits
from msag.compare.inputs import Inputs
from msag.compare.snapshot import read_snapshot
from msag.compare.terms import Source
from msag.orders.county import UNNAMED
from msag.own.fitting import fitted
from msag.repairs.certain import repairs_of
from msag.repairs.repair import Kind
from msag.reports.gis_copy import write_gis_copy
from msag.reports.own_changes import entry_table
from msag.reports.repairs import as_one, items_of_repairs, texts_by_finding
from msag.requests.items import Item, edits_of
from msag.requests.ledger import Ledger, drafts_of
from tests.counties import ali_file, area, block, metres, point, road, write_gis

WEST, EAST = area(-500, -500, 120, 500, ESN="101"), area(120, -500, 900, 500, ESN="102")


class County:
    """A county under some checks, and the same with every certain repair made."""

    def __init__(self, folder, checks, ali=(), profile=None, snap=3, **layers):
        self.folder = folder
        files = GisFiles(gis=(write_gis(folder, **layers),), profile=profile)
        self.today = read_snapshot(Inputs(gis=files, ali=(ali_file(folder, *ali),) if ali else ()))
        self.checks = [check for check in CHECKS if check.code in checks.split()]
        self.report = run_checks(self.today.gis, CheckOptions(limits=Limits(snap=snap)), checks=self.checks)
        assert len(self.report.findings), "the county has no fault to repair"
        self.repairs = repairs_of(self.today, self.report)
        self.items = items_of_repairs(self.repairs.certain)
        self.later = apply_edits(self.today, edits_of(self.items)).snapshot

    @property
    def left(self):
        return run_checks(self.later.gis, checks=self.checks).findings.fault.tolist()

    def cells(self, kind, *headers):
        return [tuple(row.values()) for row in self.later.gis.layers[kind].stored.fields.select(headers).to_pylist()]

    @property
    def ranges(self):
        return self.cells("roads", "L_FROM", "L_TO", "R_FROM", "R_TO")

    @property
    def lines(self):
        """As the corrected copy has them, in the test's own meters."""
        write_gis_copy(self.folder / "copy.gpkg", self.later.gis)
        stored = shapely.from_wkb(pyogrio.raw.read(self.folder / "copy.gpkg", layer="roads")[2])
        self.stored_lines = [shapely.get_coordinates(line).tolist() for line in stored]
        moved = shapely.transform(stored, metres, interleaved=False)
        return [[tuple(corner) for corner in np.round(shapely.get_coordinates(line), 1).tolist()] for line in moved]

    def statuses(self):
        asked = drafts_of(self.today, self.items, None)
        return [[each.status for each in Ledger.of(when, [], asked).requests] for when in (self.today, self.later)]


def tennessee(number, esn, name="OAK"):
    fields = {"OIRID": f"ADA_{number}", "STNUM": str(number), "STNUMSUF": "", "NAME": name, "TYPE": "ST", "ESN": esn}
    return fields | {"shape": shapely.Point(number, 15)}


def test_an_esn_gets_its_leading_zero_though_the_whole_layer_is_one_finding(tmp_path):
    county = County(
        tmp_path, "esn_digits", points=[*(tennessee(at, "91") for at in range(1, 13)), tennessee(13, "102")]
    )
    assert len(county.report.findings) == 1
    assert county.cells("points", "ESN") == [("091",)] * 12 + [("102",)]
    assert list(texts_by_finding(county.repairs).values()) == [
        "Change ESN from '91' to '091', and likewise on 11 more features"
    ]
    assert county.statuses() == [["open"], ["done"]]


def test_stray_spaces_go(tmp_path):
    county = County(tmp_path, "hidden_characters", points=[tennessee(1, "091", " OAK  HILL"), tennessee(3, "091")])
    assert (county.cells("points", "NAME"), county.left) == ([("OAK HILL",), ("OAK",)], [])


def test_an_excepted_finding_is_not_repaired(tmp_path):
    county = County(tmp_path, "esn_digits", points=[tennessee(1, "91"), tennessee(3, "92")])
    excepted = county.report.with_exceptions({county.report.findings.key[0]: "The carrier's way"})
    assert [repair.row for repair in repairs_of(county.today, excepted).certain] == [1]


@pytest.mark.parametrize(
    ("left", "parity", "expected"),
    [
        ((1, 99), "E", (1, 99, "O")),
        ((1, 100), "O", (1, 99, "O")),
        ((100, 1), "O", (99, 1, "O")),
        ((1, 100), "E", (1, 100, "E")),  # trimming it would put the even numbers on both sides
    ],
)
def test_a_parity_field_and_its_range_are_made_to_agree(tmp_path, left, parity, expected):
    county = County(tmp_path, "side_parity", roads=[road("OAK ST", left, PARITY_L=parity, PARITY_R="E")])
    assert county.cells("roads", "L_FROM", "L_TO", "PARITY_L") == [expected]


def test_without_a_parity_field_the_other_side_tells_which_end_is_wrong(tmp_path):
    roads = [road("OAK ST", (1, 100)), road("ELM ST", (1, 100), (0, 0), ((0, 90), (200, 90)))]
    assert County(tmp_path, "side_parity", roads=roads).ranges == [(1, 99, 2, 98), (1, 100, 0, 0)]


@pytest.mark.parametrize(("house", "left", "parity"), [(51, (2, 99), "E"), (50, (1, 100), "O")])
def test_a_house_of_the_other_parity_stops_a_parity_repair(tmp_path, house, left, parity):
    roads = [road("OAK ST", left, (0, 0), PARITY_L=parity, PARITY_R="Z")]
    assert not County(tmp_path, "side_parity", roads=roads, points=[point(house, "OAK ST", (100, 15))]).repairs.certain
    (tmp_path / "across").mkdir()
    across = County(tmp_path / "across", "side_parity", roads=roads, points=[point(house, "OAK ST", (100, -15))])
    assert len(across.repairs.certain) == 1


def test_falling_ranges_whose_houses_rise_only_exchange_their_ends(tmp_path):
    houses = [point(number, "OAK ST") for number in (10, 11, 90, 91)]
    county = County(tmp_path, "from_above_to", roads=[road("OAK ST", (99, 1), (98, 2))], points=houses)
    assert (county.lines, county.ranges) == ([[(0, 0), (200, 0)]], [(1, 99, 2, 98)])


def test_falling_ranges_whose_houses_disagree_are_left(tmp_path):
    houses = [point(11, "OAK ST"), point(91, "OAK ST"), point(10, "OAK ST", (180, -15)), point(90, "OAK ST", (20, -15))]
    assert not County(
        tmp_path, "from_above_to", roads=[road("OAK ST", (99, 1), (98, 2))], points=houses
    ).repairs.certain


def test_a_line_whose_ranges_run_down_is_reversed_with_everything_kept_on_its_own_ground(tmp_path):
    sided = {"ZIP_L": "38242", "ZIP_R": "38256", "ONEWAY": "FT", "FromStreet": "ELM", "ToStreet": "ASH", "ESN_R": "102"}
    county = County(tmp_path, "from_above_to", roads=[road("OAK ST", (99, 1), (98, 2), ID="A", **sided)])
    assert (county.lines, county.ranges, county.left) == ([[(200, 0), (0, 0)]], [(2, 98, 1, 99)], [])
    assert county.cells("roads", *sided, "ESN_L") == [("38256", "38242", "TF", "ASH", "ELM", "101", "102")]
    assert county.statuses() == [["open"], ["done"]]


def backwards(**more):
    return [block("OAK ST", 0), road("OAK ST", line=((400, 0), (200, 0)), **more), block("OAK ST", 2)]


def test_a_line_that_is_merely_drawn_backwards_keeps_its_values(tmp_path):
    county = County(tmp_path, "line_direction", roads=backwards(left=(101, 199), right=(100, 198)))
    assert (county.lines[1], county.ranges[1], county.left) == ([(200, 0), (400, 0)], (101, 199, 100, 198), [])


def test_one_whose_sides_were_entered_as_it_is_drawn_has_them_exchanged(tmp_path):
    county = County(tmp_path, "line_direction", roads=backwards(left=(100, 198), right=(101, 199), ESN_L="102"))
    assert (county.lines[1], county.ranges[1]) == ([(200, 0), (400, 0)], (101, 199, 100, 198))
    assert county.cells("roads", "ESN_L", "ESN_R")[1] == ("101", "102")


def test_the_houses_outweigh_the_neighbors_on_which_side_is_which(tmp_path):
    houses = [point(101, "OAK ST", (205, -15)), point(199, "OAK ST", (395, -15))]
    county = County(tmp_path, "line_direction", roads=backwards(left=(101, 199), right=(100, 198)), points=houses)
    assert county.ranges[1] == (100, 198, 101, 199)


def test_a_backward_line_is_left_if_its_zones_could_be_meant_either_way(tmp_path):
    roads = backwards(left=(101, 199), right=(100, 198), ESN_L="102")
    assert County(tmp_path, "line_direction", roads=roads).repairs.certain == ()


def test_ranges_that_are_stated_backwards_on_a_line_that_is_right_only_exchange_their_ends(tmp_path):
    roads = [block("OAK ST", 0), road("OAK ST", (199, 101), (198, 100), ((200, 0), (400, 0))), block("OAK ST", 2)]
    county = County(tmp_path, "line_direction from_above_to", roads=roads)
    assert (county.lines[1], county.ranges[1], county.left) == ([(200, 0), (400, 0)], (101, 199, 100, 198), [])


@pytest.mark.parametrize(("houses", "left"), [((), (99, 1)), ((11, 51), (1, 99))])
def test_one_falling_side_is_turned_only_if_its_houses_rise(tmp_path, houses, left):
    points = [point(number, "OAK ST") for number in houses]
    assert County(tmp_path, "from_above_to", roads=[road("OAK ST", (99, 1))], points=points).ranges == [(*left, 2, 98)]


def test_a_near_miss_takes_the_very_coordinates_of_the_node(tmp_path):
    roads = [block("OAK ST", 0, ID="A"), road("OAK ST", (101, 199), (100, 198), ((202, 0.5), (400, 0)), ID="B")]
    county = County(tmp_path, "not_snapped", roads=roads)
    assert (county.lines, county.left) == ([[(0, 0), (202, 0.5)], [(202, 0.5), (400, 0)]], [])
    assert county.stored_lines[0][-1] == county.stored_lines[1][0]
    assert county.statuses() == [["open"], ["done"]]


def test_an_end_that_nearly_meets_the_middle_of_a_road_splits_it(tmp_path):
    county = County(tmp_path, "not_snapped", roads=[road("OAK ST"), road("ELM ST", line=((50, 200), (50, 2)))])
    assert county.lines == [[(0, 0), (50, 0)], [(50, 200), (50, 0)], [(50, 0), (200, 0)]]


def test_a_wider_gap_to_another_street_may_be_real(tmp_path):
    roads = [road("OAK ST"), road("ELM ST", line=((50, 200), (50, 4)))]
    assert County(tmp_path, "not_snapped", roads=roads, snap=5).repairs.certain == ()


@pytest.mark.parametrize("order", [1, -1])
def test_of_two_ends_that_miss_the_one_on_a_boundary_stays(tmp_path, order):
    roads = [road("OAK ST", line=((0, 0), (120, 0))), road("OAK ST", (101, 199), (100, 198), ((121.5, 0), (400, 0)))]
    county = County(tmp_path, "not_snapped", roads=roads[::order], esn=[WEST, EAST])
    assert county.lines[::order] == [[(0, 0), (120, 0)], [(120, 0), (400, 0)]]


def test_a_split_at_a_boundary_follows_the_houses_and_gives_each_part_its_zone(tmp_path):
    houses = [point(11, "OAK ST", (100, 15)), point(13, "OAK ST", (140, 15), esn="102")]
    county = County(
        tmp_path, "road_crosses_boundary", roads=[road("OAK ST", ID="RD7")], points=houses, esn=[WEST, EAST]
    )
    assert (county.lines, county.left) == ([[(0, 0), (120, 0)], [(120, 0), (200, 0)]], [])
    assert county.ranges == [(1, 11, 2, 58), (13, 99, 60, 98)]
    assert county.cells("roads", "ID", "ESN_L", "ESN_R") == [("RD7", "101", "101"), ("RD8", "102", "102")]
    assert county.statuses() == [["open"], ["done"]]


def test_a_split_keeps_the_old_zone_where_the_new_one_would_fail_a_telephone(tmp_path):
    county = County(tmp_path, "road_crosses_boundary", ["91,OAK ST"], roads=[road("OAK ST")], esn=[WEST, EAST])
    assert county.cells("roads", "ESN_L", "L_TO") == [("101", 59), ("101", 99)]
    assert list(texts_by_finding(county.repairs).values()) == [
        "Split it into 2 parts, which keep the zone that the carrier's records have"
    ]
    assert "Follow changed boundaries" in county.items[0].remarks


def test_a_road_that_wanders_along_a_boundary_is_not_cut_to_pieces(tmp_path):
    line = ((0, 0), (125, 0), (115, 50), (125, 100), (300, 100))
    county = County(tmp_path, "road_crosses_boundary", roads=[road("OAK ST", line=line)], esn=[WEST, EAST])
    assert county.repairs.certain == ()


def test_a_point_and_its_side_take_the_esn_of_their_polygon(tmp_path):
    layers = {"roads": [block("OAK ST", 1)], "points": [point(151, "OAK ST")], "esn": [WEST, EAST]}
    county = County(tmp_path, "point_zone road_zone", **layers)
    assert (county.cells("points", "ESN"), county.cells("roads", "ESN_L", "ESN_R")) == ([("102",)], [("102", "102")])


def test_no_zone_is_taken_from_a_polygon_that_the_carrier_contradicts(tmp_path):
    county = County(tmp_path, "point_zone", ["151,OAK ST"], points=[point(151, "OAK ST")], esn=[WEST, EAST])
    assert (len(county.repairs.certain), len(county.repairs.withheld)) == (0, 1)


@pytest.mark.parametrize("number", [5, 901])
def test_a_point_far_from_its_road_keeps_its_zone_since_it_may_be_misplaced(tmp_path, number):
    points = [point(number, "OAK ST", (880, 400))]
    assert not County(tmp_path, "point_zone", roads=[road("OAK ST")], points=points, esn=[WEST, EAST]).repairs.certain


def test_an_esn_in_the_countys_own_column_gets_its_leading_zero_too(tmp_path):
    roads = [{"STREET": "OAK ST", "L_FROM": 1, "L_TO": 99, "R_FROM": 2, "R_TO": 98, "L_ESN": "91", "R_ESN": "091"}]
    roads[0]["shape"] = shapely.LineString([(0, 0), (200, 0)])
    county = County(tmp_path, "esn_digits", profile="tennessee", roads=roads)
    assert county.cells("roads", "L_ESN", "R_ESN") == [("091", "091")]


def test_a_spelling_is_repaired_though_another_repair_on_its_street_is_withheld(tmp_path):
    layers = {"roads": [road("OAK ST", (1, 100), (2, 98), esn="091")], "points": [tennessee(5, "91")]}
    county = County(tmp_path, "esn_digits side_parity", ["100,OAK ST,ADA,91"], **layers)
    assert [repair.kind for repair in county.repairs.withheld] == [Kind.PARITY]
    assert county.cells("points", "ESN") == [("091",)]


def test_no_zone_is_taken_where_two_polygons_overlap(tmp_path):
    zones = [EAST, area(200, -99, 900, 99, ESN="103")]
    assert County(tmp_path, "point_zone", points=[point(151, "OAK ST")], esn=zones).repairs.certain == ()


def test_a_municipality_is_spelled_as_the_layer_spells_it(tmp_path):
    nena = {"St_Name": "Oak", "St_PosTyp": "Street", "LSt_Name": "OAK", "MSAGComm": "ADA", "ESN": "101"}
    towns_of = {5: "Ada", 7: "Roff"}
    points = [
        nena | {"Add_Number": at, "Inc_Muni": town, "shape": shapely.Point(at, 9)} for at, town in towns_of.items()
    ]
    towns = [area(-500, -500, 120, 500, NAME="CITY OF ADA")]
    assert (
        County(tmp_path, "point_zone", points=points, municipalities=towns).cells("points", "Inc_Muni")
        == [("Ada",)] * 2
    )


def previewed(county):
    [draft] = drafts_of(county.today, [as_one(county.repairs.certain)], None)
    return entry_table(county.today, UNNAMED, draft.entries)[["now", "afterwards"]].to_numpy().tolist()


def test_a_preview_says_a_snap_in_feet_and_names_the_road(tmp_path):
    roads = [road("OAK ST"), road("ELM ST", line=((200, 300), (200, 0.6)))]
    assert previewed(County(tmp_path, "not_snapped", roads=roads)) == [
        ["1-99 / 2-98 OAK ST", "end moved 2.0 ft onto ELM ST"]
    ]


def test_a_preview_says_that_a_line_is_reversed(tmp_path):
    [(_, afterwards)] = previewed(County(tmp_path, "from_above_to", roads=[road("OAK ST", (99, 1), (98, 2))]))
    assert afterwards.startswith("reversed, ") and "drawn from" not in afterwards


def test_a_split_is_accepted_on_top_of_another_repair_of_its_segment(tmp_path):
    roads = [road("OAK ST"), road("ELM ST", line=((100, 0), (100, 300)))]
    county = County(tmp_path, "intersection_split", roads=roads)
    earlier = Item("Rezone", (Edit.set(Source.ROADS, county.items[0].edits[0].key, Field.ESN_LEFT, "101", "202"),))
    change = fitted(county.today, [earlier], as_one(county.repairs.certain))
    later = apply_edits(county.today, edits_of([change])).snapshot
    assert later.gis.segments.esn_left.tolist() == ["202", "101", "202"]
