import pytest

from tests.parsing.recognition.tables import chosen

ADDRESS = {"NUM": "1|2|3", "STREET": "OAK ST|ELM ST|FIR ST"}


@pytest.mark.parametrize(
    ("kind", "header", "values", "role"),
    [
        ("ali", "Q", "I|C|D", "function"),
        ("ali", "ACTION", "A|C|D", "function"),
        ("msag", "Q", "Insert|Delete|Delete", "function"),
        ("msag", "Q", "Add|Remove|Add", "function"),
        ("ali", "STATUS", "ACTIVE|DISCONNECTED|ACTIVE", "function"),
        ("ali", "Q", "RESD|WRLS|BUSN", "service"),
        ("ali", "Q", "731-555-0101|(731) 555-0102|7315550103", "phone"),
        ("ali", "Q", "TN|TN|TN", "state"),
        ("points", "Q", "Active|Retired|Active", "status"),
        ("points", "Q", "APT 4||STE B", "unit"),
        ("points", "SPACENUM", "4||B", "unit"),
    ],
)
def test_values_that_could_be_nothing_else_need_no_header(kind, header, values, role):
    assert chosen(kind, **ADDRESS, **{header: values}).chosen[role] == header


@pytest.mark.parametrize("values", ["A|C|D", "D||", "I|C|X"])
def test_other_letters_are_not_transactions_that_would_skip_a_record(values):
    assert "function" not in chosen("ali", **ADDRESS, Q=values)
