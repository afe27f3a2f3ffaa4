import os
from dataclasses import replace

import pytest

from app.session.newer_gis import newer_gis, newer_gis_question, replacing_the_older_gis
from geocoder.gis.files import GisFiles
from msag.compare.inputs import Inputs
from parsing.tables.fingerprints import Shelf
from tests.counties import area, block, point, write_gis, write_layer

ROADS = [block("OAK ST", at) for at in range(3)]
POINTS = [point(5, "OAK ST"), point(7, "OAK ST")]
ZONES = [area(-50, -90, 900, 90, ESN="101")]


@pytest.fixture(scope="module")
def may(tmp_path_factory):
    return write_gis(tmp_path_factory.mktemp("may"), "may.gpkg", roads=ROADS, points=POINTS, esn_zones=ZONES)


@pytest.fixture(scope="module")
def june(tmp_path_factory):
    roads = [*ROADS[:2], block("ELM ST", 2), block("ELM ST", 3)]
    return write_gis(tmp_path_factory.mktemp("june"), "june.gpkg", centerlines=roads, points=POINTS, esn_zones=ZONES)


def replaced(before, *added):
    """Return the files once every offer is taken, and the questions."""
    inputs = Inputs(gis=replace(before, gis=(*before.gis, *added)))
    offers = newer_gis(Inputs(gis=before), inputs, Shelf())
    for offer in offers:
        inputs = replacing_the_older_gis(inputs, offer)
    return inputs.gis, list(map(newer_gis_question, offers))


def used(files):
    return {kind: [str(each) for each in parts] for kind, parts in files.choice(Shelf()).parts.items()}


def test_a_whole_copy_takes_the_olders_place_and_its_column_choices(may, june):
    files, [question] = replaced(GisFiles(gis=(may,), fields={"roads.street": "STREET"}), june)
    assert files == GisFiles(gis=(june,), fields={"roads.street": "STREET"})
    assert "Road centerlines\nAddress points\nESN areas\n\nReplace may.gpkg with june.gpkg?" in question


def test_a_layer_that_was_chosen_by_hand_follows(may, june):
    files, _ = replaced(GisFiles(gis=(may,), roads=may / "roads"), june)
    assert files == GisFiles(gis=(june,), roads=june / "centerlines")


def test_newer_roads_alone_leave_the_other_layers_until_a_whole_copy_comes(may, june, tmp_path):
    files, [question] = replaced(GisFiles(gis=(may,)), write_layer(tmp_path / "streets.shp", "streets", ROADS))
    assert used(files) == {"roads": ["streets.shp"], "points": ["may.gpkg/points"], "zones": ["may.gpkg/esn_zones"]}
    assert "The others still come from may.gpkg" in question
    files, _ = replaced(files, june)
    assert (files.gis, used(files)["roads"]) == ((june,), ["june.gpkg/centerlines"])


def test_neither_a_neighbor_nor_a_selection_is_a_newer_copy(may, tmp_path):
    neighbor = write_gis(tmp_path, roads=[block("ASH ST", at, 9000) for at in range(3)], esn_zones=ZONES)
    assert replaced(GisFiles(gis=(may,)), neighbor)[1] == []
    assert replaced(GisFiles(gis=(may,)), write_gis(tmp_path, "few.gpkg", roads=ROADS[:1]))[1] == []


def test_of_two_added_together_the_later_saved_is_the_newer(may, june):
    os.utime(may, (0, 1_000_000_000))
    assert replaced(GisFiles(), june, may)[0].gis == (june,)


def test_it_may_stand_in_for_one_that_is_gone(june, tmp_path):
    lost = tmp_path / "april.gpkg"
    files, [question] = replaced(GisFiles(gis=(lost,), roads=lost / "roads"), june)
    assert files == GisFiles(gis=(june,))
    assert question.startswith("april.gpkg is no longer there.")
