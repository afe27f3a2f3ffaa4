import pytest

from msag.assigning.change import for_today, of_addresses
from msag.assigning.register import Register
from msag.requests.entries import entries_of
from msag.requests.reliance import relies_on
from tests.counties import point, road
from tests.msag.assigning.test_assign import at, made, snapshot_of

PAST_THE_END, BEFORE_THE_START = (260, 15, "211"), (-60, 15, "91")


def oak(folder, *rows):
    layers = {"roads": [road("OAK ST", (101, 199), (100, 198))], "points": [point(151, "OAK ST", at=(100, 15))]}
    return Register.of(snapshot_of(folder, ["151,OAK ST"], [f"OAK ST,{row}" for row in rows], **layers))


def assigning(register, x, y, number):
    return of_addresses(register.snapshot, [at(register, x, y, number=number)]).change


@pytest.mark.parametrize(
    ("rows", "lot", "ends"),
    [
        pytest.param(["101,199,O"], PAST_THE_END, [[101, 211]], id="the adjoining row is widened"),
        pytest.param(["101,199,O"], BEFORE_THE_START, [[91, 199]], id="at either end"),
        pytest.param(["100,199,B"], PAST_THE_END, [[100, 199], [201, 211]], id="not one for both sides"),
        pytest.param(["101,199,O,ADA,202"], PAST_THE_END, [[101, 199], [201, 211]], id="nor one in another zone"),
        pytest.param(["203,205,O,ADA,202"], PAST_THE_END, [[203, 205], [207, 211]], id="nothing is overlapped"),
    ],
)
def test_the_msag_covers_an_extension(tmp_path, rows, lot, ends):
    county = oak(tmp_path, *rows)
    assert made(county, assigning(county, *lot)).records("msag")[["low", "high"]].to_numpy().tolist() == ends


def test_an_address_within_an_extension_relies_on_it_and_one_beyond_it_does_not(tmp_path):
    county = oak(tmp_path, "101,199,O")
    first = assigning(county, *PAST_THE_END)
    staged = Register.of(county.snapshot, [first])
    lots = [(230, 15, "205"), (290, 15, "221"), (150, 15, "175")]
    later = [for_today(county.snapshot, [first], assigning(staged, *lot)) for lot in lots]
    going, *others = entries_of(county.snapshot, [first, *later])
    assert [relies_on(own, going, own) for own in others] == [True, False, False]
