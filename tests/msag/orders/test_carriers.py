import pytest

from geocoder.gis.files import GisFiles
from msag.compare.inputs import Inputs
from msag.compare.snapshot import read_snapshot
from msag.orders.carriers import carriers_of
from msag.orders.county import Carrier, County
from tests.counties import ali_file, msag_file, road, write_gis, write_lines


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    folder = tmp_path_factory.mktemp("carriers")
    gis = GisFiles(gis=(write_gis(folder, roads=[road("OAK ST")]),))
    msag = msag_file(folder, "OAK ST,1,99,B")
    return lambda *ali: read_snapshot(Inputs(gis=gis, ali=ali, msag=(msag,)))


def names(snapshot, *carriers):
    found = carriers_of(snapshot, County(carriers=carriers)).of_records
    return found["ali"].tolist(), found["msag"].tolist()


def with_companies(folder, header, *companies):
    lines = (f"{5550000001 + at},5,OAK ST,ADA,101,{company}" for at, company in enumerate(companies))
    return write_lines(folder / "ali.csv", f"TN,NUMBER,STREET,COMMUNITY,ESN,{header}", *lines)


def test_a_lone_ali_and_its_msag_are_the_only_carriers_whatever_the_file_is_called(read, tmp_path):
    snapshot = read(ali_file(tmp_path, "5,OAK ST", name="february.csv"))
    assert names(snapshot) == (["Carrier"], ["Carrier"])
    assert names(snapshot, Carrier("Ada Tel", sources=("january.csv",))) == (["Ada Tel"], ["Ada Tel"])


def test_files_are_apart_until_a_carrier_claims_them_even_with_one_name(read, tmp_path):
    for name in ("east", "west"):
        (tmp_path / name).mkdir()
    snapshot = read(*(ali_file(tmp_path / name, "5,OAK ST") for name in ("east", "west")))
    assert names(snapshot, Carrier("Ada Tel")) == (["east/ali.csv", "west/ali.csv"], ["msag.csv"])
    ada = Carrier("Ada Tel", sources=("EAST/*", "msag*"))
    assert names(snapshot, ada) == (["Ada Tel", "west/ali.csv"], ["Ada Tel"])
    assert names(snapshot, ada, Carrier("Bea Tel", sources=("*ali.csv",)))[0] == ["east/ali.csv", "Bea Tel"]


def test_a_company_id_comes_before_the_file(read, tmp_path):
    snapshot = read(with_companies(tmp_path, "COMPANY_ID", "adat", "BEAT", ""))
    assert names(snapshot, Carrier("Ada Tel", sources=("ADAT",)))[0] == ["Ada Tel", "BEAT", "ali.csv"]


def test_a_lone_company_that_is_not_the_carriers_is_not_given_to_it(read, tmp_path):
    snapshot = read(with_companies(tmp_path, "TELCO", "BEAT"))
    assert names(snapshot, Carrier("Ada Tel", sources=("ADAT",)))[0] == ["BEAT"]


@pytest.mark.parametrize(
    ("header", "values", "found"),
    [
        ("COMPANY", ["ADAT", "BEAT"] * 5, {"ADAT", "BEAT"}),
        ("CARRIER", ["Ada Telephone Co", "Bea Cable and Wire"] * 5, {"ADA TELEPHONE CO", "BEA CABLE AND WIRE"}),
        ("COMPANY", ["ACME HARDWARE", "ADA BANK"] * 5, {"Carrier"}),
        ("COMPANY", ["ACME", ""] * 5, {"Carrier"}),
        ("COMPANY", ["ACME"] * 10, {"Carrier"}),
        ("COMPANY", ["ACME", "IBM", "USPS"], {"Carrier"}),
    ],
)
def test_a_column_that_could_name_subscribers_names_no_carrier(read, tmp_path, header, values, found):
    assert set(names(read(with_companies(tmp_path, header, *values)))[0]) == found


def test_the_fixed_width_layout_has_a_company_too(read, tmp_path):
    def record(phone, company):
        address = f"I{phone}{'5':<16}{'OAK':<60}{'ST':<6}{'ADA':<32}TN"
        return f"{address:<225}00101{'':<30}{company:<251}*"

    ali = write_lines(tmp_path / "ali.dat", record(5550000001, "ADAT"), record(5550000002, "BEAT"))
    assert names(read(ali))[0] == ["ADAT", "BEAT"]
