import pytest

from parsing.addresses.address import Gazetteer
from parsing.addresses.parser import Parser
from tests.parsing.addresses.examples import read


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("9 No. Elm St", "9|North|Elm|Street"),
        ("9 SO BROADWAY", "9|South|Broadway"),
        ("9 No 300 E", "9|North|300|East"),
        ("9 W 300 So Orem UT", "9|West|300|South community=Orem state=UT"),
        ("9 Elm St So, Ada", "9|Elm|Street|South community=Ada"),
        ("9 Hwy 7 No", "9|Highway|7|North"),
    ],
)
def test_no_and_so_are_directions_where_one_can_stand(text, parts):
    assert read(text) == parts


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("9 No Name Rd", "9|No Name|Road"),
        ("9 No. 5 Mine Rd", "9|No 5 Mine|Road"),
        ("9 So St", "9|So|Street"),
        ("9 Just So Ln", "9|Just So|Lane"),
        ("9 Elm St So Paris ME", "9|Elm|Street community=So Paris state=ME"),
    ],
)
def test_no_and_so_are_otherwise_words(text, parts):
    assert read(text) == parts


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("9 C.R. 12", "9|County Road|12"),
        ("9 W F. M. 1960, Ada", "9|West|Farm to Market|1960 community=Ada"),
        ("9 s.h.7", "9|State Highway|7"),
        ("9 C R Smith Rd", "9|C R Smith|Road"),
    ],
)
def test_a_routes_initials_may_be_dotted(text, parts):
    assert read(text) == parts


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("9 N 300W Orem UT", "9|North|300|West community=Orem state=UT"),
        ("9 N 300W St George UT", "9|North|300|West community=St George state=UT"),
        ("9 E CR 200N", "9|East|County Road|200|North"),
        ("9 I-40W", "9|Interstate|40|West"),
        ("9 US 31W", "9|United States Highway|31W"),
        ("9 Hwy 18E North", "9|Highway|18E|North"),
        ("9 Elm St 4E", "9|Elm|Street unit=4E"),
    ],
)
def test_a_direction_is_parted_from_a_grid_or_route_number(text, parts):
    assert read(text) == parts


@pytest.mark.parametrize(
    ("streets", "written", "post_dir"),
    [(["CR 8 E"], "CR 8 E", "East"), (["CR 8E", "CR 8 E"], "CR 8E", ""), (["CR 8"], "CR 8E", "East")],
)
def test_shorthand_is_written_out_only_to_give_a_street_that_the_county_has(streets, written, post_dir):
    readings = Parser(Gazetteer(streets, [])).readings("9 CR 8E")
    assert [(each.written, each.street.post_dir) for each in readings] == [(written, post_dir)]


@pytest.mark.parametrize(
    ("text", "written"),
    [("9 N9th St", "N 9TH ST"), ("9 S700 E", "S 700 E"), ("9 Elm St N W", "ELM ST NW"), ("9 N E St", "N E ST")],
)
def test_a_direction_may_be_glued_on_or_split(text, written):
    county = Gazetteer(["N 9TH ST", "S 700 E", "ELM ST NW", "NE ST"], [])
    assert Parser(county).readings(text)[0].written == written
