import pytest

from msag.fixes.tables import Kind
from msag.reports.fix_words import KIND_TITLES, WORDS
from msag.reports.fixes import describe_fixes
from tests.counties import block, point, road, run_of

# By each fix's kind and street: its action, its (field, old value, new value) and its evidence.
EXPECTED = {
    ("rename_street", "OAK STREET"): (
        "Rename OAK STREET to OAK ST in the MSAG and ALI",
        ("street name", "OAK STREET", "OAK ST"),
        "The roads spell it OAK ST; the ALI has OAK STREET. The MSAG agrees with the ALI. "
        "If OAK STREET is a street of its own, add it to the GIS instead.",
    ),
    ("rename_street", "R ELM ST"): (
        "Move the R of R ELM ST to the house number's suffix in the ALI",
        ("suffix, street name", "R ELM ST", "ELM ST"),
        "The roads have ELM ST; in R ELM ST, the number's suffix has slid into the name. "
        "For: Only the names are alike. Against: Two streets could agree this well by chance. "
        "If R ELM ST is a street of its own, add it to the GIS instead.",
    ),
    ("rezone_records", "BIRCH ST"): (
        "Change BIRCH ST from ESN 102 to ESN 101 in the ALI, at 5-9",
        ("ESN", "ESN 102", "ESN 101"),
        "The roads put these numbers in ESN 101. The MSAG agrees with the roads.",
    ),
    ("rezone_side", "CEDAR ST"): (
        "Change the left side of CEDAR ST (4) from blank to ESN 101",
        ("ESN", "blank", "ESN 101"),
        "The side is blank, and its records have ESN 101.",
    ),
    ("extend_range", "MAPLE ST"): (
        "Extend the left range of MAPLE ST (5) down to 95",
        ("low", "101-199 odd", "95-199 odd"),
        "There is no address point; this is the nearest range. The MSAG has the number.",
    ),
    ("correct_parity", "WILLOW ST"): (
        "Make the parity fields of WILLOW ST (6) agree with its ranges",
        ("parity", "even", "odd"),
        "The parity field contradicts both ends of the range.",
    ),
    ("insert_msag", "SPRUCE ST"): (
        "Insert the MSAG row 1-99 SPRUCE ST, ADA, ESN 101",
        ("new row", "no row", "1-99 SPRUCE ST, ADA, ESN 101"),
        "The roads have this range, and telephone records in it are not MSAG-valid.",
    ),
    ("rename_points", "OAK STREET"): (
        "Rename OAK STREET to OAK ST in the address points",
        ("street name", "OAK STREET", "OAK ST"),
        "The roads spell it OAK ST; the point has OAK STREET. "
        "If OAK STREET is a street of its own, add it to the GIS instead.",
    ),
    ("rename_road", "CANDLER RD"): (
        "Rename the road CANDLER RD to CHANDLER RD in ADA",
        ("street name", "CANDLER RD", "CHANDLER RD"),
        "The points agree with the ALI. For: The road fits the block and the side of the only address point. "
        "Against: Two streets could agree this well by chance. "
        "If CHANDLER RD is a street of its own, add it to the GIS instead.",
    ),
    ("rezone_points", "BIRCH ST"): (
        "Change BIRCH ST from ROFF to ADA in the address points, at 5",
        ("community", "ROFF", "ADA"),
        "The roads put these numbers in ADA. The ALI agrees with the roads.",
    ),
    ("rezone_side", "ASPEN ST"): (
        "Change the left side of ASPEN ST (4) from ESN 101 to ESN 102",
        ("ESN", "ESN 101", "ESN 102"),
        "The points agree with the ALI.",
    ),
    ("extend_range", "WALNUT ST"): (
        "Extend the left range of WALNUT ST (5) up to 105",
        ("high", "1-99 odd", "1-105 odd"),
        "The address point with this number lies along this segment.",
    ),
    ("extend_range", "POPLAR ST"): (
        "Give the right side of POPLAR ST (6) the range 6-8 even",
        ("low, high, parity", "no range", "6-8 even"),
        "2 address points with these numbers lie along this segment.",
    ),
    ("swap_sides", "HICKORY ST"): (
        "Swap the left and right ranges of HICKORY ST (7)",
        ("left and right ranges", "left 1-99 odd, right 2-98 even", "left 2-98 even, right 1-99 odd"),
        "3 of the segment's 3 points are across the street from their range.",
    ),
    ("add_point", "BIRCH ST"): (
        "Add an address point at 51 BIRCH ST, ADA",
        ("new point", "no point", "51 BIRCH ST, ADA"),
        "The ALI has it and segment 3 holds it. The place is interpolated: move it onto the structure.",
    ),
    ("trim_msag", "OAK ST"): (
        "Change the MSAG range of OAK ST from 1-199 to 1-99 in ADA",
        ("high", "1-199", "1-99"),
        "The roads end there; load the ALI to be sure that nobody is cut off.",
    ),
    ("delete_msag", "ELM ST"): (
        "Delete the repeated MSAG row 1-99 ELM ST, ADA, ESN 101",
        ("whole row", "1-99 ELM ST, ADA, ESN 101", "no row"),
        "It repeats another row.",
    ),
}


def along(y):
    return ((0, y), (200, y))


def without_points(folder):
    roads = [
        block("OAK ST", 0),
        block("ELM ST", 0, 500),
        block("BIRCH ST", 0, 1000),
        block("CEDAR ST", 0, 1500, esn=""),
        block("MAPLE ST", 1, 2000),
        road("WILLOW ST", right=(0, 0), line=along(2500), PARITY_L="E", PARITY_R="Z"),
        block("SPRUCE ST", 0, 3000),
    ]
    ali = ["5,OAK STREET", "5,R ELM ST", "5,BIRCH ST,ADA,102", "9,BIRCH ST,ADA,102", "5,CEDAR ST"]
    ali += ["95,MAPLE ST", "5,WILLOW ST", "5,SPRUCE ST"]
    return run_of(folder, ali, ["OAK STREET,1,99,B", "BIRCH ST,1,99,B", "MAPLE ST,95,199,B"], roads=roads)


def with_points(folder):
    streets = ["OAK ST", "CANDLER RD", "BIRCH ST", "ASPEN ST", "WALNUT ST"]
    roads = [block(street, 0, 500 * at) for at, street in enumerate(streets)]
    roads += [road("POPLAR ST", right=(0, 0), line=along(2500)), block("HICKORY ST", 0, 3000)]
    points = [
        point(5, "OAK STREET"),
        point(5, "CHANDLER RD", (10, 515)),
        point(5, "BIRCH ST", (10, 1015), town="ROFF"),
        point(7, "BIRCH ST", (14, 1015)),
        point(5, "ASPEN ST", (10, 1515), esn="102"),
        point(105, "WALNUT ST", (195, 2015)),
        *(point(number, "POPLAR ST", (2 * number, 2485)) for number in (6, 8)),
        *(point(number, "HICKORY ST", (2 * number, 2985)) for number in (5, 7, 9)),
    ]
    ali = ["5,CHANDLER RD", "5,BIRCH ST", "51,BIRCH ST", "5,ASPEN ST,ADA,102"]
    return run_of(folder, ali, roads=roads, points=points)


def without_an_ali(folder):
    msag = ["OAK ST,1,199,B", "ELM ST,1,99,B", "ELM ST,1,99,B"]
    return run_of(folder, msag=msag, roads=[block("OAK ST", 0), block("ELM ST", 0, 500)])


@pytest.fixture(scope="module")
def said(tmp_path_factory):
    said = {}
    for county in (without_points, with_points, without_an_ali):
        run = county(tmp_path_factory.mktemp("county"))
        for fix, words in zip(run.plan.fixes.itertuples(), describe_fixes(run).itertuples(), strict=True):
            said[fix.kind, fix.street] = (words.action, (words.field, words.old, words.new), words.evidence)
    return said


def test_every_kind_of_fix_has_words_and_a_case_here():
    assert set(Kind) == set(WORDS) == {kind for kind, _ in EXPECTED}


@pytest.mark.parametrize(("kind", "street"), EXPECTED)
def test_a_fix_says_what_it_does_and_why(said, kind, street):
    assert said[kind, street] == EXPECTED[kind, street]


def test_every_kind_of_fix_has_a_title_to_filter_by():
    assert set(KIND_TITLES) == set(Kind)
