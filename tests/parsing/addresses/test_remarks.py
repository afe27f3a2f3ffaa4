import pytest

from parsing.addresses.address import Gazetteer
from parsing.addresses.parser import Parser

COUNTY = Parser(Gazetteer(["ELM ST", "HWY 61 (OLD)"], ["ADA"]))


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("9 Elm St (rear)", ("ELM ST", "Rear", "", "")),
        ("9 Elm St (Apt 2) Ada", ("ELM ST", "Apartment 2", "Ada", "")),
        ("9 Elm St (Ada)", ("ELM ST", "", "Ada", "")),
        ("9 Elm St (blue house), Ada", ("ELM ST", "", "Ada", "(blue house)")),
        ("9 Elm St, Ada (blue house)", ("ELM ST", "", "Ada", "(blue house)")),
        ("9 Hwy 61 (old)", ("HWY 61 (OLD)", "", "", "")),
    ],
)
def test_words_in_parentheses_are_a_unit_a_town_a_name_or_a_remark(text, parts):
    address = COUNTY.readings(text)[0]
    assert (address.written, address.unit, address.community, address.extra) == parts
