import pyarrow as pa
import pytest

from geocoder.gis.domains import Domain
from geocoder.gis.files import GisFiles
from geocoder.gis.reading import read_gis
from msag.writing.domains import write_domains
from tests.counties import block, write_gis

DIRECTIONS = {"0": "None", "1": "N", "2": "S"}


@pytest.mark.parametrize(
    ("header", "descriptions", "is_decoded"),
    [
        ("PREDIR", DIRECTIONS, True),
        ("TYPE", {"1": "1 - Street", "2": "2 - Avenue"}, True),
        ("TYPE", {"A": "Street", "B": "Avenue"}, True),
        ("COMMUNITY", {"AD": "Ada", "BI": "Birch"}, True),
        ("ESN_L", {"1": "101", "2": "102"}, True),
        ("TYPE", {"ST": "Street", "AVE": "Avenue"}, False),
        ("ESN_L", {"101": "Ada police and fire", "102": "Sheriff"}, False),
        ("COMMUNITY", {"ADA": "City of Ada", "BIRCH": "Town of Birch"}, False),
        ("Parity_L", {"O": "Odd", "E": "Even", "B": "Both", "Z": "Address range 0-0"}, False),
    ],
)
def test_a_code_is_replaced_only_if_it_is_not_the_value_itself(header, descriptions, is_decoded):
    assert Domain("d", descriptions).in_field(header).is_decoded == is_decoded


def test_a_code_that_the_domain_lacks_stands_for_itself():
    codes = pa.chunked_array([[1, 0, 7, None]])
    assert Domain("d", DIRECTIONS).decoded(codes).fill_null("").to_pylist() == ["N", "", "7", ""]


@pytest.mark.parametrize("stored_as", [int, float, str])
def test_a_layer_is_read_through_its_domains_and_says_so(tmp_path, stored_as):
    path = write_gis(tmp_path, roads=[block("OAK ST", at, PREDIR=stored_as(at)) for at in range(3)])
    write_domains(path, {("roads", "PREDIR"): Domain("Directions", DIRECTIONS)})
    roads = read_gis(GisFiles(gis=(path,))).roads
    assert roads.features.street.tolist() == ["OAK ST", "N OAK ST", "S OAK ST"]
    assert roads.decoded == ("PREDIR",)


def test_a_geodatabases_codes_and_ranges_are_found(shared):
    domains = read_gis(GisFiles(gis=(shared / "nena" / "template_v2.0a.gdb.zip",))).roads.stored.domains
    assert set(domains["Parity_L"].descriptions) == {"O", "E", "B", "Z"}
    assert domains["FromAddr_L"].bounds == (0, 999_999)
    assert not any(domain.is_decoded for domain in domains.values())
