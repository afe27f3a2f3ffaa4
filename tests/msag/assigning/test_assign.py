from datetime import date

import pytest

from geocoder.gis.files import GisFiles
from msag.assigning.assign import assign, assign_row
from msag.assigning.change import for_today, of_addresses, of_road
from msag.assigning.new_roads import ranges_for
from msag.assigning.register import Houses, Register, reservations_in
from msag.assigning.terms import Doubt, Lot, Reason, Status, Wish
from msag.changes.applying import apply_edits
from msag.compare.inputs import Inputs
from msag.compare.snapshot import read_snapshot
from msag.compare.terms import Comparison
from msag.naming.conflicts import Reservation
from msag.reports import assigning as words
from msag.requests.entries import entries_of
from msag.requests.following import Step, sight
from msag.requests.items import edits_of
from parsing.errors import InputError
from tests.counties import ali_file, area, block, degrees, msag_file, point, road, write_gis


def east_of(y, length=200):
    return (0, y), (length, y)


def snapshot_of(folder, ali=(), msag=(), **layers):
    extracts = {"ali": (ali_file(folder, *ali),), "msag": (msag_file(folder, *msag),)} if ali else {}
    return read_snapshot(Inputs(gis=GisFiles(gis=(write_gis(folder, **layers),)), **extracts))


@pytest.fixture(scope="module")
def county(tmp_path_factory):
    """Each street runs east, 2,000 meters north of the last, and shows one rule."""
    roads = [
        *(block("OAK ST", 0), block("OAK ST", 1)),
        road("BACK ST", (98, 2), (99, 1), east_of(2000)),
        road("SWAP ST", line=east_of(4000)),
        road("END RD", (1, 49), (2, 50), east_of(6000)),
        road("MILE RD", (1001, 1999), (1000, 1998), east_of(8000, 3000)),
        road("BARE LN", (0, 0), (0, 0), ((100, 8300), (100, 8000))),
        road("END RD", (0, 0), (0, 0), ((-100, 6000), (0, 6000))),
        road("MILE RD", (0, 0), (0, 0), ((3161, 8000), (3000, 8000))),
    ]
    points = [
        *(point(number, "OAK ST") for number in (10, 30, 52, 54, 98, 102)),
        point(52, "OAK ST", at=(104, -40), HOUSE_SUF="A"),
        point(90, "OAK ST", at=(40, -40)),
        point(11, "OAK ST", at=(100, 15)),
        point(21, "OAK ST", at=(190, 15)),
        *(point(number, "SWAP ST", at=(2 * number, 4015)) for number in (10, 30, 50)),
        point(50, "END RD", at=(190, 5985)),
    ]
    zones = [area(-900, -900, 300, 9000, ESN="101", LAW="Ada Police"), area(300, -900, 5000, 900, ESN="202")]
    ali = ("70,OAK STREET", "10,OAK ST")
    msag = ("OAK ST,1,199,B", "END RD,1,50,B")
    folder = tmp_path_factory.mktemp("county")
    return Register.of(snapshot_of(folder, ali, msag, roads=roads, points=points, esn_zones=zones))


@pytest.fixture(scope="module")
def without_roads(tmp_path_factory):
    points = [point(number, "OAK ST") for number in (10, 30, 50, 11, 31, 51)]
    points += [point(number, "ELM ST", at=(2 * number - 200, 985)) for number in (110, 130)]
    points += [point(7, "LONE RD", at=(0, 3000))]
    return Register.of(snapshot_of(tmp_path_factory.mktemp("points"), points=points))


def place(register, x, y):
    return register.gis.ground.metres(*degrees(x, y))


def at(register, x, y, **wish):
    return assign(register, Lot(place(register, x, y)), Wish(**wish))


def doubts(proposal):
    return {note.code for note in proposal.notes if isinstance(note.code, Doubt)}


def test_the_register_is_as_declared(county):
    assert list(county.houses.columns) == list(Houses.of(county.houses).columns)
    assert county.houses.in_ali.sum() == 1


@pytest.mark.parametrize(
    ("x", "y", "address"),
    [
        pytest.param(50, 2015, "74 BACK ST", id="the range gives the parity and the direction"),
        pytest.param(145, 15, "15 OAK ST", id="the neighbors count for more than the range"),
        pytest.param(141, -15, "72 OAK ST", id="an ALI record's number is in use, however its street is spelled"),
        pytest.param(40, 4015, "20 SWAP ST", id="the houses overrule swapped ranges"),
    ],
)
def test_the_number_follows_from_the_place(county, x, y, address):
    assert words.headline(at(county, x, y)) == address


def test_an_address_out_of_order_is_passed_over_and_mentioned(county):
    proposal = at(county, 48, -15)
    assert (proposal.address.number, doubts(proposal)) == (24, {Doubt.DISORDER})


def test_a_telephone_without_a_point_may_be_this_structure(county):
    assert "The ALI has 70 OAK ST, which has no point" in " ".join(words.as_json(at(county, 141, -15))["doubts"])


def test_in_a_row_only_the_nearest_lot_is_doubted_for_it_and_is_named(county):
    row = assign_row(county, [Lot(place(county, x, -15)) for x in (124, 144, 164)])
    assert [each.has(Doubt.UNMAPPED) for each in row] == [False, True, False]
    assert [doubt[:22] for doubt in words.doubts_in(row)] == ["Every lot: Some addres", "72 OAK ST: The ALI has"]


def test_with_no_room_the_next_free_suffix_or_a_unit_is_offered(county):
    proposal = at(county, 106, -25)
    assert (proposal.status, words.address_text(proposal.address)) == (Status.NO_ROOM, "52 B OAK ST")
    assert list(map(words.address_text, proposal.alternatives)) == ["52 1/2 OAK ST", "52 OAK ST, with a unit"]


def test_a_range_is_never_extended_into_the_next_block(county):
    assert words.headline(at(county, 199, -15)) == "No room: 98 A OAK ST"
    assert doubts(at(county, 199, -15, number="100")) & {Doubt.OUT_OF_ORDER, Doubt.OUTSIDE_RANGE} == {
        Doubt.OUT_OF_ORDER
    }
    assert not at(county, 199, -15, number="100 A").has(Doubt.OUTSIDE_RANGE)


def test_the_distance_rule_measures_from_the_start_of_the_range(county):
    assert at(county, 804.7, 7980, per_mile=1000).address.number == 1500
    assert at(county, 804.7, 7980).address.number == 1268


def test_a_distance_rule_that_cannot_be_followed_is_a_doubt(county):
    proposal = at(county, 40, 15, per_mile=1000)
    assert "comes to 26, but" in words.as_json(proposal)["doubts"][0] and proposal.address.number == 9
    assert not doubts(at(county, 804.7, 7980, per_mile=1000))


def test_an_extension_toward_a_segment_without_ranges_is_a_doubt(county):
    assert doubts(at(county, 2400, 7980, per_mile=1000)) == {Doubt.OUTSIDE_RANGE, Doubt.NEXT_BLOCK}
    assert doubts(at(county, 216, 5985)) == {Doubt.OUTSIDE_RANGE}, "END RD's is at its other end"


def test_the_polygon_gives_the_zone_and_a_road_that_differs_is_a_doubt(county):
    assert at(county, 250, 15).zone[:4] == ("101", "ADA", "", "Ada Police")
    proposal = at(county, 350, 15)
    assert (proposal.zone.esn, doubts(proposal)) == ("202", {Doubt.ESN_DIFFERS})


@pytest.mark.parametrize(
    ("x", "y", "doubt"), [(100, 1000, Doubt.NOTHING_NEAR), (110, 8250, Doubt.NOTHING_TO_GO_BY)], ids=["far", "no range"]
)
def test_it_says_when_it_cannot_tell(county, x, y, doubt):
    proposal = at(county, x, y)
    assert (proposal.status, proposal.address, doubts(proposal)) == (Status.CANNOT_TELL, None, {doubt})
    with pytest.raises(InputError, match="no address to accept"):
        of_addresses(county.snapshot, [proposal])


def test_a_typed_number_is_refused_if_taken_and_doubted_if_out_of_place(county):
    with pytest.raises(InputError, match="70 OAK ST is in use"):
        at(county, 141, -15, number="70")
    with pytest.raises(InputError, match="not a house number"):
        at(county, 141, -15, number="next")
    assert doubts(at(county, 250, -15, number="25")) == {Doubt.WRONG_PARITY, Doubt.OUT_OF_ORDER}


def test_a_corner_lot_ahead_of_one_streets_houses_fronts_on_the_other(tmp_path):
    roads = [road("OAK ST"), road("ELM ST", line=((0, 0), (0, 200)))]
    points = [point(31, "OAK ST"), point(40, "ELM ST", at=(15, 80))]
    corner = Register.of(snapshot_of(tmp_path, roads=roads, points=points))
    proposal = at(corner, 8, 16)
    assert (proposal.address.street, doubts(proposal)) == ("OAK ST", {Doubt.CORNER})
    assert at(corner, 15, 25).address.street == "ELM ST"


def test_an_unknown_street_is_refused(county):
    with pytest.raises(InputError, match="no street called 'Teak St'"):
        at(county, 40, 15, street="Teak St")


def test_crowded_lots_each_get_a_number_in_order_until_there_is_no_room(county):
    lots = [Lot(place(county, x, 15)) for x in (186, 180, 182, 184, 188)]
    assert [words.number_text(each.address) for each in assign_row(county, lots)] == ["19", "13", "15", "17", "19 A"]


@pytest.mark.parametrize(
    ("x", "y", "address", "doubted"),
    [
        pytest.param(40, -16, "20 OAK ST", set(), id="between two"),
        pytest.param(82, 14, "41 OAK ST", set(), id="the other row"),
        pytest.param(120, -15, "60 OAK ST", set(), id="past the end"),
        pytest.param(42, 1015, "121 ELM ST", {Doubt.OFF_THE_ROW}, id="across from the only row"),
    ],
)
def test_points_alone_are_enough(without_roads, x, y, address, doubted):
    proposal = at(without_roads, x, y)
    assert (words.headline(proposal), doubts(proposal) - {Doubt.EITHER_SIDE}) == (address, doubted)
    assert proposal.zone[:2] == ("101", "ADA")


def test_one_point_does_not_show_how_a_street_is_numbered(without_roads):
    assert at(without_roads, 30, 3000).status is Status.CANNOT_TELL


def made(county, change):
    """Return the county with a change made, which must then be seen as done."""
    later = apply_edits(county.snapshot, edits_of([change])).snapshot
    [entries] = entries_of(county.snapshot, [change])
    assert {step for sighting in sight(later, entries) for step in sighting.steps} == {Step.DONE}
    return later


def test_an_accepted_address_matches_the_roads_and_is_msag_valid(county):
    later = made(county, of_addresses(county.snapshot, [at(county, 216, 5985)]).change)
    assert later.compare(Comparison.POINTS_ROADS).result.iloc[-1] == "match"
    assert later.records("msag").iloc[-1][["street", "low", "high", "esn"]].tolist() == ["END RD", 52, 54, "101"]


def test_an_msag_row_that_would_overlap_is_left_to_the_coordinator(county):
    change, _, [warning] = of_addresses(county.snapshot, [at(county, 350, 15)])
    assert {edit.source for edit in change.edits} == {"points"}
    assert "No MSAG row is inserted for 175 OAK ST" in warning


def test_a_second_extension_starts_from_todays_range(county):
    first = of_addresses(county.snapshot, [at(county, 216, 5985)]).change
    staged = Register.of(county.snapshot, [first])
    second = for_today(county.snapshot, [first], of_addresses(staged.snapshot, [at(staged, 250, 5985)]).change)
    assert [(edit.before, edit.after) for edit in second.edits if edit.source == "roads"] == [("50", "62")]
    rows = Register.of(county.snapshot, [second]).snapshot.records("msag")
    assert rows[["low", "high"]][rows.street == "END RD"].to_numpy().tolist() == [[1, 50], [52, 62]]


def test_a_lot_short_of_a_house_past_the_roads_end_is_numbered_by_that_house(county):
    staged = Register.of(county.snapshot, [of_addresses(county.snapshot, [at(county, 290, 5985, number="70")]).change])
    assert [at(staged, x, 5985).address.number for x in (198, 250)] == [52, 62]


def test_a_reserved_number_is_in_use_and_is_a_neighbor(county):
    change = of_addresses(county.snapshot, [at(county, 250, 15)]).change
    reserving = Register.of(county.snapshot, reserved=reservations_in(1, entries_of(county.snapshot, [change])[0]))
    proposal = at(reserving, 251.5, 15)
    assert (proposal.address.number, doubts(proposal)) == (127, {Doubt.ALREADY_ADDRESSED})


def road_at(county, *corners, **wish):
    return ranges_for(county, [place(county, *corner) for corner in corners], Wish(**wish))


def test_a_road_without_ranges_is_numbered_from_where_it_leaves_another(county):
    new = road_at(county, (105, 8200), per_mile=1000)
    assert list(new.ranges.values()) == [(285, 101), (284, 100)]
    assert doubts(new) == {Doubt.NO_HABIT}
    made(county, of_road(county.snapshot, new).change)


def test_a_road_goes_on_from_its_last_block_with_odd_on_the_same_side(county):
    new = road_at(county, (3100, 8000), per_mile=1000)
    assert list(new.ranges.values()) == [(2098, 2000), (2099, 2001)]


def test_a_drawn_road_takes_its_odd_side_and_its_rate_from_the_roads_nearby(county):
    new = road_at(county, (200, -1500), (0, -1500), street="Wren Court")
    assert (new.street, list(new.ranges.values())) == ("WREN CT", [(100, 198), (101, 199)])
    assert Reason.LIKE_NEARBY_ROADS in [note.code for note in new.notes]
    made(county, of_road(county.snapshot, new).change)


def conflicts(new):
    return [words.sentences([note], Doubt)[0] for note in new.notes if note.code is Doubt.NAME_CONFLICT]


def test_a_new_roads_name_is_vetted(county):
    corners = [place(county, x, 500) for x in (0, 200)]
    assert conflicts(ranges_for(county, corners, Wish("Myle Rd"))) == ["Its name: Sounds like MILE RD (roads)."]
    [reserved] = conflicts(ranges_for(county, corners, Wish("Wren Ct"), [Reservation("WREN LN", "", date(2026, 1, 5))]))
    assert "WREN LN (reserved 1/5/2026)" in reserved


def test_a_road_is_in_no_conflict_with_itself(county):
    assert conflicts(road_at(county, (105, 8200))) == conflicts(road_at(county, (3100, 8000))) == []


@pytest.mark.parametrize(
    ("corners", "wish", "message"),
    [
        ([(50, 5)], {}, "No road without ranges"),
        ([(-50, 6000)], {}, "no numbers left"),
        ([(0, 500), (200, 500)], {}, "Type the new road's name"),
        ([(0, 500), (200, 500)], {"street": "OAK ST", "number": "150"}, "would overlap 101-199 OAK ST"),
    ],
)
def test_ranges_that_cannot_be_given_are_refused(county, corners, wish, message):
    with pytest.raises(InputError, match=message):
        road_at(county, *corners, **wish)
