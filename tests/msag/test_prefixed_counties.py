"""Counties whose numbers have prefixes, from the comparison to every output."""

import pandas as pd
import pytest
import shapely

from geocoder.gis.files import GisFiles
from geocoder.gis.profiles import profile_named
from geocoder.gis.reading import read_gis
from msag.checks.report import run_checks
from msag.compare.terms import Comparison, Source
from msag.reports.built_msag import build_and_write
from msag.reports.fixes import fix_list, items_of_fixes
from msag.reports.records import record_table
from msag.reports.work_orders import write_work_orders
from msag.submission.built_msag import build_msag
from msag.submission.export import export_to_standard
from resources.sample.county import write_sample
from tests.counties import point, road, run_files, write_gis, write_lines
from tests.msag.fixes.plans import rates, rerun
from tests.msag.fixes.test_forecast import assert_true_forecast


class County:
    """One street, numbered 1 to 99 under each of two prefixes, with a fault for most kinds of fix."""

    def __init__(self, one, other, absent, width=0, own_columns=False):
        self.prefixes = one, other, absent
        self.width = width
        self.own_columns = own_columns

    def number(self, which, number):
        return f"{self.prefixes[which]}{number:0{self.width}}"

    def road(self, which, y):
        line = ((0, y), (200, y))
        if self.own_columns:
            return road("OAK ST", line=line, AdNumPre_L=self.prefixes[which], AdNumPre_R=self.prefixes[which])
        left, right = ([self.number(which, end) for end in ends] for ends in ((1, 99), (2, 98)))
        return road("OAK ST", left, right, line)

    def point(self, which, number, y):
        at = (min(2 * number, 199), y + 15)
        if self.own_columns:
            return point(number, "OAK ST", at, AddNum_Pre=self.prefixes[which])
        return point(self.number(which, number), "OAK ST", at)

    def run(self, folder):
        points = [self.point(0, 5, 0), self.point(1, 7, 5000), self.point(0, 103, 0)]
        gis = write_gis(folder, roads=[self.road(0, 0), self.road(1, 5000)], points=points)
        addresses = [(0, 5, "ST"), (1, 7, "STREET"), (1, 5, "ST"), (0, 103, "ST"), (2, 5, "ST"), (1, 103, "ST")]
        lines = [
            f"555000000{at},{self.number(which, number)} OAK {type_} BLDG 1 APT 12,ADA,101"
            for at, (which, number, type_) in enumerate(addresses)
        ]
        ali = write_lines(folder / "ali.csv", "TN,ADDRESS,COMMUNITY,ESN", *lines)
        row = f"OAK ST,{self.number(0, 1)},{self.number(0, 103)},B,ADA,101"
        msag = write_lines(folder / "msag.csv", "STREET,LOW,HIGH,O_E,COMM,ESN", row)
        return run_files(gis, ali, msag)


COUNTIES = {
    "Wisconsin": County("N", "W156N", "S", own_columns=True),
    "Wisconsin, in the numbers": County("N", "W", ""),
    "Hawaii": County("94-", "95-", "96-", width=3),
}


@pytest.fixture(scope="module", params=COUNTIES)
def county(request):
    return COUNTIES[request.param]


@pytest.fixture(scope="module")
def run(county, tmp_path_factory):
    return county.run(tmp_path_factory.mktemp("prefixed"))


def table(path):
    return pd.read_csv(path, dtype=str, keep_default_na=False)


def test_only_a_number_with_the_same_prefix_matches(county, run):
    assert {name: each.results.result.tolist() for name, each in run.outcomes.items()} == {
        "ali_roads": ["match", "name", "match", "range", "range", "range"],
        "ali_points": ["match", "name", "range", "match", "range", "range"],
        "msag_roads": ["range"],
        "points_roads": ["match", "match", "range"],
    }
    assert run.crosschecks.ali_not_msag_valid.index.tolist() == [1, 2, 4, 5]
    assert run.crosschecks.missing_from_msag.prefix.tolist() == [county.prefixes[1]]


def test_a_failure_is_told_with_its_prefix(county, run):
    said = record_table(run, Comparison.ALI_ROADS)
    assert said.number[3] == county.number(0, 103)
    assert said.explanation[3].startswith(f"{county.number(0, 103)} is beyond the end of OAK ST")
    assert said.cause[4] == "prefix_differs"
    assert county.number(0, 1) in said.explanation[4] or county.number(1, 1) in said.explanation[4]
    assert record_table(run, Comparison.MSAG_ROADS).not_on_roads[0].startswith(county.number(0, 100))


def test_each_fix_stays_within_its_prefix_and_the_copies_read_back_as_forecast(county, run, tmp_path):
    fixes = fix_list(run)
    assert sorted(fixes.kind) == ["add_point", "extend_range", "insert_msag", "rename_street"]
    actions = fixes.set_index("kind").action
    assert actions["extend_range"].endswith(f"up to {county.number(0, 103)}")
    assert actions["add_point"] == f"Add an address point at {county.number(1, 5)} OAK ST, ADA"

    after = rerun(tmp_path, run, run.plan.fixes.index)
    assert rates(after) == run.plan.projected(run.plan.fixes.index)
    assert after.outcomes["ali_points"].results.result.tolist() == ["match"] * 4 + ["range"] * 2
    assert after.outcomes["ali_roads"].results.result.tolist() == ["match"] * 4 + ["range"] * 2
    assert table(tmp_path / "copies/corrected_ali.csv").ADDRESS[1] == f"{county.number(1, 7)} OAK ST BLDG 1 APT 12"
    inserted = table(tmp_path / "copies/corrected_msag.csv").iloc[-1]
    assert (county.number(1, 1), county.number(1, 99)) == (inserted.LOW, inserted.HIGH)


def test_work_orders_name_whole_numbers(county, run, tmp_path):
    write_work_orders(tmp_path, run, items_of_fixes(run, run.plan.fixes.index))
    assert table(tmp_path / "ali_corrections.csv").number.tolist() == [county.number(1, 7)]
    assert table(tmp_path / "msag_change_request.csv").after_low.tolist() == [county.number(1, 1)]


def test_like_numbers_under_two_prefixes_are_no_finding(run):
    assert not {"range_overlap", "duplicate_address", "range_prefix"} & set(run_checks(run.snapshot.gis).findings.check)


@pytest.mark.parametrize("name", ["built.csv", "built.dat"])
def test_a_built_msag_keeps_its_prefixes_and_matches_its_roads(county, run, tmp_path, name):
    gis = run.snapshot.gis
    build_and_write(tmp_path / name, gis, Source.ROADS, run.snapshot.extracts[Source.MSAG], tmp_path / "c.csv", None)
    again = run_files(gis.paths()[0], msag=tmp_path / name)
    rows = record_table(again, Comparison.MSAG_ROADS)[["low", "high", "result"]].values.tolist()
    assert rows == [[county.number(which, 1), county.number(which, 99), "match"] for which in (0, 1)]
    assert table(tmp_path / "c.csv")[["action", "after_high"]].values.tolist() == [
        ["change", county.number(0, 99)],
        ["insert", county.number(1, 99)],
    ]


@pytest.mark.parametrize("profile", ["nena", "oklahoma"])
def test_an_export_has_each_prefix_in_its_own_field(county, run, tmp_path, profile):
    export_to_standard(tmp_path / "state.gpkg", run.snapshot.gis, profile_named(profile), "county.example")
    exported = read_gis(GisFiles(gis=(tmp_path / "state.gpkg",)))
    numbers = ["prefix", "low", "high"]
    assert exported.sides[numbers].equals(run.snapshot.gis.sides[numbers])
    assert exported.point_records[numbers].equals(run.snapshot.gis.point_records[numbers])


def test_a_county_under_two_prefixes_is_two_counties(tmp_path):
    """Whatever merged prefixes anywhere would let one copy hold, repeat or overlap the other."""
    files = write_sample(tmp_path, 2, seed=1)
    plain = run_files(files.gis, files.ali, files.msag)
    layers = {}
    for kind, fields in (("roads", ["AdNumPre_L", "AdNumPre_R"]), ("points", ["AddNum_Pre"])):
        layer = plain.snapshot.gis.layers[kind]
        cells = layer.stored.cells().drop(columns="NGUID")
        shapes = layer.shapes if kind == "roads" else shapely.points(layer.features[["x", "y"]])
        moved = {"N": shapes, "W": shapely.transform(shapes, lambda places: places + 9000)}
        copies = (cells.assign(**dict.fromkeys(fields, prefix), shape=moved[prefix]) for prefix in "NW")
        layers[kind] = pd.concat(copies).to_dict("records")
    ali, msag = table(files.ali), table(files.msag)
    for path, rows, numbers in ((files.ali, ali, ["HOUSE_NUMBER"]), (files.msag, msag, ["LOW", "HIGH"])):
        copies = (rows.assign(**{name: prefix + rows[name] for name in numbers}) for prefix in "NW")
        pd.concat(copies).to_csv(path, index=False)
    twice = run_files(write_gis(tmp_path, "twice.gpkg", **layers), files.ali, files.msag)

    for name, outcome in plain.outcomes.items():
        assert twice.outcomes[name].results.result.tolist() == outcome.results.result.tolist() * 2
    for name in ("missing_from_msag", "ali_not_msag_valid", "msag_overlaps"):
        assert len(getattr(twice.crosschecks, name)) == 2 * len(getattr(plain.crosschecks, name))
    for source in (Source.ROADS, Source.POINTS):
        assert len(build_msag(twice.snapshot.gis, source).rows) == 2 * len(build_msag(plain.snapshot.gis, source).rows)
    once, both = (each.plan.fixes.kind.value_counts() for each in (plain, twice))
    for kind in ("add_point", "extend_range", "trim_msag", "insert_msag", "delete_msag"):
        assert both.get(kind, 0) == 2 * once.get(kind, 0)
    assert_true_forecast(twice, twice.plan.fixes.index)
