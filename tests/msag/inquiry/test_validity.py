import pytest

from geocoder.search.geocode import Geocoder
from msag.inquiry.readings import House, Place, Street, Telephone
from msag.inquiry.rows import house_of
from msag.inquiry.validity import change_for, cure_for
from msag.own.typed import row_for
from msag.requests.ledger import Ledger
from tests.counties import block, point, run_of


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    """The MSAG lacks ELM ST and YEW CT, spells out MAPLE AVENUE, and has FIR LN in another ESN."""
    names = ["OAK ST", "ELM ST", "MAPLE AVE", "FIR LN", "YEW CT"]
    return run_of(
        tmp_path_factory.mktemp("valid"),
        roads=[*(block(name, 0, y=300 * at) for at, name in enumerate(names)), block("ELM ST", 5, y=300)],
        points=[point(5, "OAK ST")],
        ali=["5,OAK STREET", "7,ELM ST", "901,OAK ST"],
        msag=["OAK ST,1,99,B", "MAPLE AVENUE,1,99,B", "FIR LN,1,99,B,ADA,202"],
    )


def house(run, about):
    reading = Place(Geocoder(run.snapshot.gis).locate(about).best) if isinstance(about, str) else about
    return house_of(run.snapshot, reading)


@pytest.mark.parametrize(
    ("about", "fix"),
    [
        (Telephone(0), ("rename_street", "OAK STREET")),
        (Telephone(1), ("insert_msag", "ELM ST")),
        ("9 elm st", ("insert_msag", "ELM ST")),
        ("9 maple ave", ("rename_street", "MAPLE AVENUE")),
        ("509 elm st", None),
        (Telephone(2), None),
    ],
)
def test_a_fix_is_offered_only_if_it_makes_that_very_address_valid(run, about, fix):
    cure = cure_for(run, Ledger(), house(run, about))
    assert (tuple(run.plan.fixes.loc[cure.number, ["kind", "street"]]) if cure else None) == fix


def test_a_rejected_fix_is_not_offered(run):
    rejected = run.with_rejections(run.plan.fixes.key.tolist())
    assert cure_for(rejected, Ledger(), house(run, Telephone(0))) is None


def test_the_change_is_about_the_record_the_row_in_the_way_or_a_new_row(run):
    def records(about):
        return [(each.source, each.row) for each in change_for(run, house(run, about)).records]

    assert [records(Telephone(2)), records("9 fir ln"), records("9 yew ct")] == [[("ali", 2)], [("msag", 2)], []]
    draft = row_for(run.snapshot, change_for(run, house(run, Street(("ELM ST",)))))
    assert [draft[field] for field in ("street", "low", "high", "community", "esn")] == [
        "ELM ST",
        "1",
        "599",
        "ADA",
        "101",
    ]
    assert house(run, Street(("OAK ST",))) is None


@pytest.mark.parametrize(
    ("number", "community", "expected"),
    [
        (450, "", ["E", "ADA", "303"]),
        (452, "ADA", ["E", "ADA", "102"]),
        (451, "ADA", ["O", "ADA", "101"]),
        (452, "", ["E", "", ""]),
    ],
)
def test_a_new_row_has_its_numbers_parity_and_the_zone_that_the_records_agree_on(tmp_path, number, community, expected):
    msag = ["OAK ST,1,99,O", "OAK ST,2,98,E,ADA,102", "OAK ST,2,98,E,BEA,202"]
    run = run_of(tmp_path, roads=[block("ELM ST", 0)], ali=["450,OAK ST,ADA,303"], msag=msag)
    draft = row_for(run.snapshot, change_for(run, House("OAK ST", "", number, community, "")))
    assert [draft[field] for field in ("parity", "community", "esn")] == expected
