import shutil

import pytest

from msag.checks.catalogue import CHECKS
from msag.checks.report import run_checks
from tests.counties import road, write_layer
from tests.msag.submission.submitted import read

ARCGIS = "<metadata><Esri><CreaDate>20260101</CreaDate></Esri><dataIdInfo>{}</dataIdInfo></metadata>"
DESCRIBED = ARCGIS.format("<idAbs>Roads of Ada.</idAbs>")
FGDC = "<metadata><idinfo><descript><abstract>Roads of Ada.</abstract></descript></idinfo></metadata>"


def lacking(path, profile="missouri"):
    checks = [check for check in CHECKS if check.code == "metadata_present"]
    findings = run_checks(read(path, profile), checks=checks).findings
    return findings[["kind", "severity"]].values.tolist()


@pytest.mark.parametrize(
    ("file", "text", "is_metadata"),
    [
        ("roads.shp.xml", DESCRIBED, True),
        ("roads.xml", FGDC, True),
        ("roads.shp.xml", ARCGIS.format("<idCitation>roads</idCitation>"), False),
        ("roads.shp.xml", FGDC[:40], False),
        ("parcels.shp.xml", FGDC, False),
    ],
)
def test_a_record_beside_a_layer_counts_if_it_describes_it(tmp_path, file, text, is_metadata):
    folder = tmp_path / "gis"
    folder.mkdir()
    write_layer(folder / "roads.shp", "roads", [road("OAK ST")])
    (folder / file).write_text(text, encoding="utf-8")
    shutil.make_archive(tmp_path / "gis", "zip", folder)
    assert lacking(folder) == lacking(tmp_path / "gis.zip") == ([] if is_metadata else [["roads", "warning"]])


def test_a_geodatabases_documentation_counts(tmp_path):
    options = {"driver": "OpenFileGDB", "layer_options": {"DOCUMENTATION": DESCRIBED}}
    assert lacking(write_layer(tmp_path / "county.gdb", "roads", [road("OAK ST")], **options)) == []


def test_gdals_own_notes_in_a_geopackage_do_not_count(tmp_path):
    path = write_layer(tmp_path / "county.gpkg", "roads", [road("OAK ST")], layer_metadata={"SOURCE": "survey"})
    assert lacking(path) == [["roads", "warning"]]
