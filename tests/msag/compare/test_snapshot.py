from geocoder.gis.files import GisFiles
from msag.compare.inputs import Inputs
from msag.compare.snapshot import read_snapshot
from msag.compare.terms import Comparison, Source
from parsing.tables.fingerprints import Shelf
from tests.counties import ali_file, msag_file, point, road, write_gis


def inputs_in(folder):
    gis = GisFiles(gis=(write_gis(folder, roads=[road("OAK ST")]),))
    return Inputs(gis=gis, ali=(ali_file(folder, "5,OAK ST"),), msag=(msag_file(folder, "OAK ST,1,99,B"),))


def test_a_snapshot_offers_the_comparisons_that_its_files_allow(tmp_path):
    assert read_snapshot(inputs_in(tmp_path)).comparisons == ["ali_roads", "msag_roads"]


def test_a_snapshot_names_the_files_that_changed_and_keeps_what_it_read(tmp_path):
    snapshot = read_snapshot(inputs_in(tmp_path))
    assert snapshot.changed_files() == []
    gis = write_gis(tmp_path, roads=[road("ELM ST")], points=[point(5, "ELM ST")])
    (tmp_path / "msag.csv").unlink()
    assert snapshot.changed_files() == [gis, tmp_path / "msag.csv"]
    assert snapshot.compare(Comparison.ALI_ROADS).result.tolist() == ["match"]


def test_only_a_changed_file_is_read_again(tmp_path):
    inputs, shelf = inputs_in(tmp_path), Shelf()
    first = read_snapshot(inputs, shelf=shelf)
    ali_file(tmp_path, "7,ELM STREET")
    second = read_snapshot(inputs, shelf=shelf)
    assert second.records(Source.ALI).street.tolist() == ["ELM STREET"]
    assert second.extracts["msag"].files[0].table is first.extracts["msag"].files[0].table
    assert second.gis.layers["roads"].stored is first.gis.layers["roads"].stored
