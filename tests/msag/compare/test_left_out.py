"""What the standards keep out of a comparison."""

import pytest

from msag.compare.terms import Comparison, Source
from msag.reports.failures import explanations
from msag.submission.built_msag import build_msag
from tests.counties import block, point, run_of
from tests.msag.checks.planted import outcome


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    out = {"GeoMSAG_L": "N", "GeoMSAG_R": "N"}
    roads = [
        block("OAK ST", 0),
        block("OAK ST", 1, GeoMSAG_L="N"),
        block("OAK ST", 0, 30, **out),
        block("ELM ST", 0, 300, **out),
    ]
    msag = ["OAK ST,1,99,B", "OAK ST,101,199,O", "ELM ST,1,49,O"]
    return run_of(tmp_path_factory.mktemp("geomsag"), ali=["105,OAK ST", "98,ELM ST"], msag=msag, roads=roads)


def test_a_side_kept_out_of_the_msag_is_in_no_built_row_no_overlap_and_no_cross_check(run):
    gis = run.snapshot.gis
    assert set(build_msag(gis, Source.ROADS).rows[["street", "high"]].itertuples(index=False)) == {
        ("OAK ST", 99),
        ("OAK ST", 198),
    }
    assert outcome(gis, "range_overlap") == ("passed", [])
    assert run.crosschecks.missing_from_msag[["street", "low", "high"]].values.tolist() == [["OAK ST", 100, 198]]


def test_it_holds_a_telephone_but_no_msag_row_and_nothing_is_changed_for_it(run):
    assert run.outcomes[Comparison.ALI_ROADS].rate == (2, 2)
    rows = run.outcomes[Comparison.MSAG_ROADS]
    assert rows.results.result.tolist() == ["match", "parity", "name"]
    said = explanations(rows, rows.failures)
    assert (said.cause.tolist(), said.owner.tolist()) == (["side_out_of_msag"] * 2, ["needs review"] * 2)
    assert said.explanation[1].startswith("101 OAK ST is only on a side of 2 whose GeoMSAG is N")
    assert run.plan.fixes.empty


def test_a_milepost_or_a_landmark_needs_no_number(tmp_path):
    def unnumbered(number, **fields):
        return point(5, "OAK ST", **fields) | {"HOUSE_NUM": number}

    points = [unnumbered("", Milepost="12"), unnumbered("0", Landmark="Old Mill"), unnumbered("")]
    points += [point("500", "OAK ST", Landmark="School"), point("7", "OAK ST")]
    results = run_of(tmp_path, roads=[block("OAK ST", 0)], points=points).outcomes[Comparison.POINTS_ROADS].results
    assert results.result.tolist() == ["skipped", "skipped", "invalid", "range", "match"]
