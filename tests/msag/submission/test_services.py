import pytest
import shapely

from geocoder.gis.profiles import profile_named
from msag.submission.services import with_services
from msag.submission.to_do import Task
from tests.counties import area, gis_of, road
from tests.msag.submission.submitted import rows, tasks, translated

ROADS = [road("OAK ST")]


def test_esn_areas_are_dissolved_by_agency(tmp_path):
    agencies = [("Ada Police", "Ada Fire"), ("ADA POLICE", "Rural Fire"), ("Sheriff", "")]
    zones = [
        area(100 * at, 0, 100 * at + 100, 50, ESN=f"10{at}", LAW=law, FIRE=fire)
        for at, (law, fire) in enumerate(agencies)
    ]
    gis = gis_of(tmp_path, roads=ROADS, zones=zones)
    layers, _ = with_services(gis, profile_named("nena"))
    assert shapely.area(layers["law"].shapes) == pytest.approx([10_000, 5_000], rel=0.01)
    assert "ems" not in layers
    assert rows(translated(gis, "nena", "ada.example")["fire"], "NGUID", "DsplayName", "ServiceURN", "Agency_ID")[
        1
    ] == (
        "urn:emergency:uid:gis:Fire:RURAL-FIRE:ada.example",
        "Rural Fire",
        "urn:emergency:service:responder.fire",
        None,
    )


@pytest.mark.parametrize("name", ["ServiceBoundaryPolygon", "Police_Fire_EMS"])
def test_one_layer_of_every_service_is_split(tmp_path, name):
    services = {"police.sheriff": "Sheriff", "fire": "Ada Fire", "ems": "Mercy"}
    areas = [
        area(
            0,
            0,
            200,
            50,
            ServiceURN=f"urn:emergency:service:responder.{urn}",
            DsplayName=agency,
            ServiceURI="sip:a@b.example",
        )
        for urn, agency in services.items()
    ]
    layers = translated(gis_of(tmp_path, roads=ROADS, **{name: areas}), "nena")
    assert [rows(layers[kind], "DsplayName", "ServiceURI") for kind in ("law", "fire", "ems")] == [
        [(agency, "sip:a@b.example")] for agency in services.values()
    ]


def served(*services):
    urns = [f"urn:emergency:service:responder.{service}" for service in services]
    return [area(99 * at, 0, 99 * at + 99, 50, ServiceURN=urn, DsplayName=f"No {at}") for at, urn in enumerate(urns)]


def test_another_services_urn_never_takes_an_area_out_of_its_layer(tmp_path):
    layers = translated(gis_of(tmp_path, roads=ROADS, FireBoundary=served("police", "fire", "fier")), "nena")
    assert rows(layers["fire"], "DsplayName") == [("No 0",), ("No 1",), ("No 2",)]
    assert rows(layers["law"], "DsplayName") == []


def test_an_area_of_no_service_that_the_standard_has_is_listed(tmp_path):
    layers = translated(gis_of(tmp_path, roads=ROADS, ServiceAreas=served("police", "fire", "poison")), "nena")
    assert [task for layer in layers.values() for task in tasks(layer)] == [("", "3", Task.NO_SERVICE)]
