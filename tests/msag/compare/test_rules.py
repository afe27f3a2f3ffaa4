import pandas as pd
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from geocoder.gis.files import GisFiles
from msag.compare.inputs import Inputs
from msag.compare.ranges import uncovered
from msag.compare.rates import Rate
from msag.compare.snapshot import read_snapshot
from msag.compare.terms import Comparison, Source
from msag.reports.inputs import left_out
from msag.reports.records import record_table
from msag.run import synchronize
from tests.counties import ali_file, block, msag_file, point, road, run_files, run_of, write_gis, write_lines


def results(run, name):
    return run.outcomes[name].results.result.tolist()


def test_ali_to_roads_takes_the_first_result_that_applies(tmp_path):
    ali = [
        "5,oak  st",
        "5,OAK STREET",
        "5,OAK ST,ADA,102",
        "5,OAK ST,,101",
        "5,OAK ST,ADA,00101.0",
        "6,OAK ST",
        "500,OAK ST",
        ",OAK ST",
        "5,VOIP CALLER",
    ]
    run = run_of(tmp_path, ali, roads=[road("OAK ST", (99, 1), (0, 0))])
    assert results(run, "ali_roads") == [
        "match",
        "name",
        "zone",
        "zone",
        "match",
        "parity",
        "range",
        "invalid",
        "skipped",
    ]
    assert (run.outcomes["ali_roads"].rate, run.outcomes["ali_roads"].standardized_rate) == (
        Rate(2, 8),
        Rate(3, 8),
    )


def test_a_zone_field_is_left_out_only_for_the_file_that_lacks_it(tmp_path):
    files = (
        ali_file(tmp_path, "5,OAK ST,ROFF,101"),
        write_lines(tmp_path / "other.csv", "NUMBER,STREET,ESN", "5,OAK ST,101", "5,OAK ST,9"),
    )
    run = synchronize(
        read_snapshot(Inputs(gis=GisFiles(gis=(write_gis(tmp_path, roads=[road("OAK ST")]),)), ali=files))
    )
    assert results(run, "ali_roads") == ["zone", "match", "zone"]
    assert left_out(run.snapshot) == [
        "Community is left out of comparisons with other.csv, where no column was found to hold it."
    ]


def test_only_tennessee_compares_the_last_three_digits(tmp_path):
    files = write_gis(tmp_path, roads=[road("OAK ST")]), ali_file(tmp_path, "5,OAK ST,ADA,47101")
    assert [results(run_files(*files, profile=profile), "ali_roads") for profile in (None, "tennessee")] == [
        ["zone"],
        ["match"],
    ]


def test_points_are_checked_on_the_ground(tmp_path):
    places = [(10, 15), (10, -1.5), (10, -3), (225, 10), (260, 10)]
    run = run_of(
        tmp_path, roads=[block("OAK ST", 0), block("OAK ST", 1)], points=[point(5, "OAK ST", at) for at in places]
    )
    assert results(run, "points_roads") == ["match", "match", "parity", "match", "block"]


def test_the_side_is_judged_rightly_outside_a_hairpin(tmp_path):
    run = run_of(
        tmp_path,
        roads=[road("OAK ST", line=((0, 0), (100, 0), (0, 20)))],
        points=[point(n, "OAK ST", (115, 5)) for n in (2, 1)],
    )
    assert results(run, "points_roads") == ["match", "parity"]


def test_an_msag_row_lists_the_numbers_that_no_side_holds(tmp_path):
    run = run_of(tmp_path, msag=["OAK ST,1,399,B", "OAK ST,0,205,O"], roads=[block("OAK ST", 0), block("OAK ST", 3)])
    assert record_table(run, Comparison.MSAG_ROADS)[["result", "not_on_roads"]].values.tolist() == [
        ["match", "100-299"],
        ["range", "101-205 odd"],
    ]


def test_a_rate_just_under_the_benchmark_never_meets_or_shows_it():
    rate = Rate(979_999, 1_000_000)
    assert (str(rate), rate.meets(), rate.shortfall, Rate(49, 50).meets()) == ("97.99%", False, 1, True)


@pytest.mark.parametrize(
    ("county", "ali"), [("henry-tn", "ali.csv"), ("henry-tn", "ali.dat"), ("cambridge-ma", "ali.csv")]
)
def test_real_counties_agree_with_their_answer_keys_on_every_row(shared, county, ali):
    folder = shared / county
    read = read_snapshot(Inputs(gis=GisFiles(gis=(folder,)), ali=(folder / ali,), msag=(folder / "msag.csv",)))
    for name in read.comparisons:
        expected = pd.read_csv(folder / "expected" / f"{name}.csv").result
        assert [
            row
            for row, (got, key) in enumerate(zip(read.compare(name).result, expected, strict=True), 1)
            if got not in key.split("|")
        ] == []


# A naive, row-by-row reading of the rules, against which the engine is checked.


def naive_sides(roads):
    for segment in roads:
        for hand in "LR":
            ends = [max(segment[f"{hand}_{end}"], 0) for end in ("FROM", "TO")]
            parities = {"O": {1}, "E": {0}, "B": {0, 1}, "Z": set()}.get(
                segment[f"PARITY_{hand}"], {end % 2 for end in ends if end}
            )
            span = range(min(ends), max(ends) + 1) if max(ends) else range(0)
            yield {
                "street": segment["STREET"],
                "span": {(segment[f"AdNumPre_{hand}"], number) for number in span},
                "parities": parities,
                "esn": segment[f"ESN_{hand}"],
                "left": hand == "L",
                "shape": segment["shape"],
            }


def naive_holders(sides, street, number, esn):
    return [
        s
        for s in sides
        if s["street"] == street and esn and s["esn"] == esn and number in s["span"] and number[1] % 2 in s["parities"]
    ]


def naive_roads(sides, street, number, esn):
    named = [side for side in sides if side["street"] == street]
    if not named:
        return "name"
    if naive_holders(sides, street, number, esn):
        return "match"
    if any(number in side["span"] and number[1] % 2 in side["parities"] for side in named):
        return "zone"
    return "parity" if any(esn and side["esn"] == esn and number in side["span"] for side in named) else "range"


def naive_points(points, street, number, esn, suffix):
    named = [each for each in points if each["STREET"] == street]
    numbered = [each for each in named if (each["AddNum_Pre"], each["HOUSE_NUM"]) == number]
    zoned = [each for each in numbered if esn and each["ESN"] == esn]
    tests = {
        "name": not named,
        "match": any(each["HOUSE_SUF"] == suffix for each in zoned),
        "suffix": zoned,
        "zone": numbered,
    }
    return next((result for result, applies in tests.items() if applies), "range")


def naive_msag(sides, street, prefix, low, high, parity, esn):
    wanted = {"O": {1}, "E": {0}, "B": {0, 1}}[parity]
    got = {
        naive_roads(sides, street, (prefix, end), esn)
        for end in (low + (low % 2 not in wanted), high - (high % 2 not in wanted))
    }
    gaps = {n for n in range(low, high + 1) if n % 2 in wanted and not naive_holders(sides, street, (prefix, n), esn)}
    return next((result for result in ("name", "zone", "parity", "range") if result in got), "match"), gaps


def naive_ground(sides, each):
    asked, place = (each["STREET"], (each["AddNum_Pre"], each["HOUSE_NUM"]), each["ESN"]), each["shape"]
    if (result := naive_roads(sides, *asked)) != "match":
        return result

    def across(side):
        return (place.y - side["shape"].coords[0][1]) * (-1 if side["left"] else 1)

    nearest = min(
        naive_holders(sides, *asked), key=lambda side: (round(side["shape"].distance(place), 3), across(side))
    )
    if any(
        side["street"] == asked[0] and side["shape"].distance(place) < nearest["shape"].distance(place) - 30
        for side in sides
    ):
        return "block"
    return "parity" if across(nearest) > 2 else "match"


prefixes = st.sampled_from(["", "", "N", "N", "W156N", "94-"])
streets, numbers, esns, suffixes = (
    st.sampled_from(["OAK ST", "ELM ST"]),
    st.tuples(prefixes, st.integers(1, 12)),
    st.sampled_from(["1", "1", "2", ""]),
    st.sampled_from(["", "", "A"]),
)
ends, parities = st.tuples(st.integers(-1, 12), st.integers(-1, 12)), st.sampled_from(["", "", "O", "E", "B", "Z"])


@settings(max_examples=30)
@given(
    st.lists(
        st.tuples(streets, ends, ends, esns, esns, parities, parities, prefixes, prefixes), min_size=1, max_size=9
    ),
    st.lists(st.tuples(streets, numbers, esns, suffixes, st.integers(-20, 300)), max_size=10),
    st.lists(st.tuples(streets, numbers, esns, suffixes), max_size=20),
    st.lists(st.tuples(streets, numbers, st.integers(0, 8), st.sampled_from("OEB"), esns), max_size=8),
)
def test_the_engine_agrees_with_a_naive_reading_of_the_rules(tmp_path, segments, places, ali, msag):
    # The last of each list fills every field, so that none is left out of the comparison.
    segments, places, ali, msag = (
        [*segments, ("Z RD", (1, 3), (2, 4), "1", "1", "O", "E", "94-", "94-")],
        [*places, ("Z RD", ("N", 1), "1", "A", 0)],
        [*ali, ("Z RD", ("", 1), "1", "A")],
        [*msag, ("Z RD", ("", 1), 1, "B", "1")],
    )
    roads = [
        road(
            street,
            left,
            right,
            ((0, 47 * at), (100, 47 * at)),
            ESN_L=esn_l,
            ESN_R=esn_r,
            PARITY_L=par_l,
            PARITY_R=par_r,
            AdNumPre_L=pre_l,
            AdNumPre_R=pre_r,
        )
        for at, (street, left, right, esn_l, esn_r, par_l, par_r, pre_l, pre_r) in enumerate(segments)
    ]
    points = [
        point(number, street, (50, y + 0.3), esn, HOUSE_SUF=suffix, AddNum_Pre=prefix)
        for street, (prefix, number), esn, suffix, y in places
    ]
    msag = [(street, prefix, low, low + width, parity, esn) for street, (prefix, low), width, parity, esn in msag]
    files = {
        "ali": (ali_file(tmp_path, *(f"{n[0]}{n[1]},{street},ADA,{esn},{suffix}" for street, n, esn, suffix in ali)),),
        "msag": (msag_file(tmp_path, *("{0},{1}{2},{1}{3},{4},ADA,{5}".format(*row) for row in msag)),),
    }
    county, sides = (
        read_snapshot(Inputs(gis=GisFiles(gis=(write_gis(tmp_path, roads=roads, points=points),)), **files)),
        list(naive_sides(roads)),
    )

    assert county.compare(Comparison.ALI_ROADS).result.tolist() == [naive_roads(sides, *record[:3]) for record in ali]
    assert county.compare(Comparison.ALI_POINTS).result.tolist() == [naive_points(points, *record) for record in ali]
    assert county.compare(Comparison.POINTS_ROADS).result.tolist() == [naive_ground(sides, each) for each in points]
    gaps = [set() for _ in msag]
    for gap in uncovered(county.records(Source.MSAG), county.index(Source.ROADS)).itertuples():
        gaps[gap.row] |= set(range(gap.low, gap.high + 1, 1 if gap.parity == 3 else 2))
    assert list(zip(county.compare(Comparison.MSAG_ROADS).result, gaps, strict=True)) == [
        naive_msag(sides, *row) for row in msag
    ]


def test_features_without_geometry_are_compared_by_their_attributes(tmp_path):
    points = [point(5, "OAK ST"), point(7, "OAK ST", shape=None), point(105, "OAK ST", shape=shapely.Point(0, 0))]
    run = run_of(tmp_path, ["5,OAK ST"], roads=[block("OAK ST", 0), block("OAK ST", 1, shape=None)], points=points)
    assert results(run, "points_roads") == ["match"] * 3
