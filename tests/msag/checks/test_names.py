from geocoder.gis.files import GisFiles
from geocoder.gis.reading import read_gis
from tests.counties import write_gis
from tests.msag.checks.planted import OAK, said


def test_the_users_own_alias_must_name_a_road(tmp_path):
    aliases = (("HWY 9", "OAK ST"), ("OLD PIKE", "GONE RD"))
    gis = read_gis(GisFiles(gis=(write_gis(tmp_path, roads=OAK),), own_aliases=aliases))
    assert said(gis, "orphan_alias") == ["Your alias OLD PIKE is for GONE RD, which is not in the roads."]
