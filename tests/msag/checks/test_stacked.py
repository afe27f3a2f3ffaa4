import shapely

from tests.counties import gis_of
from tests.msag.checks.planted import oklahoma, said, tennessee

LEFT_ONLY = {"Add_R_From": 0, "Add_R_To": 0}


def test_a_border_road_drawn_the_other_way_has_its_left_on_our_right(tmp_path):
    theirs = oklahoma(NGUID_RDCL="R2", shape=shapely.LineString([(200, 0), (100, 1), (0, 0)]), **LEFT_ONLY)
    gis = gis_of(tmp_path, "oklahoma", roads=[oklahoma(**LEFT_ONLY), theirs])
    assert said(gis, "stacked_border") == ["OAK ST is stacked on R1, but not vertex for vertex."]


def test_stacked_centerlines_need_different_names_each_with_its_type(tmp_path):
    roads = [tennessee(), tennessee(OIRID="X_2"), tennessee(OIRID="X_3", NAME="ELM", NAMETYPE=0)]
    assert said(gis_of(tmp_path, "tennessee", roads=roads), "stacked_centerlines") == [
        "OAK ST is drawn twice: X_1 lies on it with the same name.",
        "ELM ST is stacked on OAK ST (X_1), so both need a NAMETYPE.",
        "ELM ST is stacked on OAK ST (X_2), so both need a NAMETYPE.",
    ]


def test_a_side_that_is_kept_out_of_the_msag_may_repeat_the_stacked_roads_range(tmp_path):
    roads = [oklahoma(GeoMSAG_L="Y", **LEFT_ONLY), oklahoma(NGUID_RDCL="R2", GeoMSAG_L="N", **LEFT_ONLY)]
    assert said(gis_of(tmp_path, "oklahoma", roads=roads), "stacked_border") == []


def test_a_segment_id_of_zero_is_none(tmp_path):
    apart = shapely.LineString([(0, 90), (200, 90)])
    roads = [
        tennessee(SEGID="0"),
        tennessee(SEGID="0", OIRID="X_2", NAME="ELM"),
        tennessee(SEGID="0", OIRID="X_3", shape=apart),
    ]
    gis = gis_of(tmp_path, "tennessee", roads=roads)
    assert said(gis, "segment_id") == []
    assert said(gis, "stacked_centerlines") == ["ELM ST is stacked on OAK ST (X_1), but they do not share a SEGID."]
