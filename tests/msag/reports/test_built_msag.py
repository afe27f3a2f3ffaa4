import pytest

from geocoder.gis.files import GisFiles
from geocoder.gis.reading import read_gis
from msag.compare.inputs import Inputs
from msag.compare.snapshot import read_snapshot
from msag.compare.terms import Comparison, Source
from msag.reports.built_msag import build_and_write, changes_path, write_msag
from msag.reports.records import record_table
from msag.run import synchronize
from msag.submission.built_msag import build_msag, differences
from parsing import InputError
from tests.counties import gis_of, road, run_of, write_lines
from tests.msag.reports.reading import lines_of, sheets_of

ROADS = [road("N OAK ST", esn="7"), road("E ST", right=(0, 0))]


@pytest.fixture(scope="module")
def rows(tmp_path_factory):
    return build_msag(gis_of(tmp_path_factory.mktemp("county"), roads=ROADS), Source.ROADS).rows


@pytest.fixture(scope="module")
def sample_roads(sample):
    return read_gis(GisFiles(roads=sample.gis))


def test_a_direction_has_its_own_column_unless_it_is_the_name(tmp_path, rows):
    write_msag(tmp_path / "a.csv", rows, "TN")
    assert lines_of(tmp_path / "a.csv") == [
        "DI,STREET,LOW,HIGH,COMM,ST,O_E,ESN",
        ",E ST,1,99,ADA,TN,O,101",
        "N,OAK ST,1,99,ADA,TN,B,007",
    ]


def test_a_workbook_keeps_the_zeros_of_an_esn(tmp_path, rows):
    write_msag(tmp_path / "a.xlsx", rows, "TN")
    assert sheets_of(tmp_path / "a.xlsx")["MSAG"][2] == ("N", "OAK ST", 1, 99, "ADA", "TN", "B", "007")


def test_fixed_width_follows_nenas_layout(tmp_path, rows):
    write_msag(tmp_path / "a.dat", rows, "TN")
    assert lines_of(tmp_path / "a.dat")[2] == f"{'N OAK ST':68}{'1':10}{'99':10}{'ADA':32}TNB{'007':76}*"


@pytest.mark.parametrize("role", ["street", "full_street"])
def test_a_carriers_layout_with_one_field_for_the_name_gets_the_whole_name(tmp_path, rows, role):
    fields = f"{role} = [1, 20]", "low = [21, 25]", "high = [26, 30]"
    layout = write_lines(tmp_path / "own.toml", "[msag]", 'title = "Own"', "length = 31", "[msag.fields]", *fields)
    write_msag(tmp_path / "a.dat", rows, "TN", layout)
    assert lines_of(tmp_path / "a.dat")[2] == f"{'N OAK ST':20}{'1':5}{'99':5}*"


def test_an_unknown_ending_is_refused(tmp_path, rows):
    with pytest.raises(InputError, match=r"a\.pdf must end in"):
        write_msag(tmp_path / "a.pdf", rows, "TN")


@pytest.mark.parametrize("ending", ["csv", "xlsx", "dat"])
def test_an_msag_built_from_the_roads_reads_back_and_matches_them_wholly(tmp_path, sample_roads, ending):
    rows = build_msag(sample_roads, Source.ROADS).rows
    path = tmp_path / f"msag.{ending}"
    write_msag(path, rows, "KS")
    run = synchronize(read_snapshot(Inputs(gis=sample_roads.files, msag=(path,))))
    assert run.outcomes[Comparison.MSAG_ROADS].rate == (len(rows), len(rows))
    assert set(record_table(run, Comparison.MSAG_ROADS).not_on_roads) == {""}
    assert differences(rows, run.snapshot.extracts[Source.MSAG]).changes.empty


def test_the_change_request_shows_before_and_after_and_the_summary_counts_it(tmp_path):
    roads = [road("ELM ST"), road("NEW RD"), road("NO ZONE RD", right=(0, 0), esn="")]
    snapshot = run_of(tmp_path, msag=["ELM ST,1,199,B", "GONE RD,1,9,O"], roads=roads).snapshot
    path = tmp_path / "new.csv"
    summary = build_and_write(
        path, snapshot.gis, Source.ROADS, snapshot.extracts[Source.MSAG], changes_path(path), None
    )
    assert summary == (
        "2 MSAG rows built from the roads. 1 side with a blank ESN or community could not be included. "
        "To agree with it, the carrier's MSAG has 1 to change, 1 to delete, 1 to insert (new_changes.csv)."
    )
    assert lines_of(tmp_path / "new_changes.csv") == [
        "action,line,before_street,before_low,before_high,before_odd_even,before_community,before_esn,"
        "after_street,after_low,after_high,after_odd_even,after_community,after_esn",
        "change,2,ELM ST,1,199,B,ADA,101,ELM ST,1,99,B,ADA,101",
        "delete,3,GONE RD,1,9,O,ADA,101,,,,,,",
        "insert,,,,,,,,NEW RD,1,99,B,ADA,101",
    ]


def test_an_msag_that_agrees_gets_an_empty_request(tmp_path):
    snapshot = run_of(tmp_path, msag=["ELM ST,1,99,B"], roads=[road("ELM ST")]).snapshot
    path = tmp_path / "new.dat"
    summary = build_and_write(
        path, snapshot.gis, Source.ROADS, snapshot.extracts[Source.MSAG], changes_path(path), None
    )
    assert summary.endswith("the carrier's MSAG has no rows to change (new_changes.xlsx).")
    assert sheets_of(tmp_path / "new_changes.xlsx")["MSAG change request"][1:] == []
