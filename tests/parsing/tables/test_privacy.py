import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from msag.compare.extracts import read_extract
from msag.compare.terms import Source
from parsing import InputError
from parsing.tables.privacy import is_ali
from tests.counties import write_lines
from tests.parsing.tables.saved import from_lines, nena

SECRET = "QZXNAME"
STREETS = ["OAK ST", "ELM AVE", "MILL CREEK RD", "BROADWAY"]


def kept(tmp_path, *lines):
    return read_extract(Source.ALI, [write_lines(tmp_path / "ali.csv", *lines)]).files[0].table


def test_an_ali_keeps_addresses_numbers_and_codes_and_names_the_rest(tmp_path):
    table = kept(
        tmp_path,
        "TN,CUSTOMER,NUMBER,STREET,LNAME,EXCHANGE,ZIP,COMPANY_ID,STATUS,REMARKS",
        "5550000001,JO DOE,12,OAK ST,DOE,ADAX,74820,SWBT,SEE JO DOE FIRST,DOG",
    )
    assert table.cells.values.tolist() == [["5550000001", "12", "OAK ST", "ADAX", "74820", "SWBT"]]
    assert all(header in " ".join(table.notes) for header in ("CUSTOMER", "LNAME", "STATUS", "REMARKS"))


def test_a_customers_address_is_not_a_name(tmp_path):
    table = kept(tmp_path, "TN,CUSTOMER_NAME,CUSTOMER_ADDRESS", "5550000001,JO DOE,12 OAK ST")
    assert table.cells.values.tolist() == [["5550000001", "12 OAK ST"]]


def test_a_location_keeps_only_its_unit_and_says_so(tmp_path):
    table = kept(tmp_path, nena(12, location="APT 2 C/O JO DOE"), nena(14, location="Apt 3"))
    assert table.cells.unit.tolist() == ["APT 2", "Apt 3"]
    assert "Free text was dropped from unit in 1 record." in table.notes[-1]


def test_a_word_in_place_of_a_number_is_withheld(tmp_path):
    rows = [f"555000000{at},{number},OAK ST" for at, number in enumerate(["12", "14", "16", "DOE", "UNKNOWN"])]
    assert kept(tmp_path, "TN,NUMBER,STREET", *rows).cells.NUMBER.tolist() == ["12", "14", "16", "?", "UNKNOWN"]


def test_a_misspelled_or_unusual_record_is_not_taken_for_a_slip(tmp_path):
    rows = ["12,OAK,ST,ADA,101"] * 4 + ["12,E,ST,ADA,101", "12,OAK,STRET,ADA,101", "12,ADA,,ROFF,", ",700,,BYNG,9"]
    table = kept(tmp_path, "NUMBER,STREET,TYPE,COMMUNITY,ESN", *rows)
    assert [",".join(row) for row in table.cells.values.tolist()] == rows


def test_a_sound_line_may_leave_off_its_last_blank(tmp_path):
    table = kept(tmp_path, "NUMBER,STREET,COMMUNITY,UNIT", *["12,OAK ST,ADA,"] * 6, "14,ELM ST,ADA")
    assert table.cells.values.tolist()[-1] == ["14", "ELM ST", "ADA", ""]


def test_a_slip_that_excel_has_saved_is_known_by_running_past_the_header(tmp_path):
    rows = [*["12,OAK ST,AL ROE,ADA,,"] * 6, f"14,OAK ST,DOE, {SECRET},ROFF,DOG"]
    table = kept(tmp_path, "NUMBER,STREET,CUSTOMER,COMMUNITY,REMARKS,", *rows)
    assert list(table.faults) == [8] and SECRET not in table.cells.to_csv()


def test_a_name_in_place_of_a_direction_is_withheld_but_a_misspelling_is_not(tmp_path):
    rows = [f"12,{word},OAK ST" for word in ["N"] * 8 + ["NROTH", "OLD", "SMITH"]]
    assert kept(tmp_path, "NUMBER,PRE_DIR,STREET", *rows).cells.PRE_DIR.tolist()[-3:] == ["NROTH", "OLD", "?"]


def record(at):
    return {
        "TN": str(5550000000 + at),
        "CUSTOMER": "AL ROE",
        "HOUSE_NUMBER": str(10 + at),
        "HOUSE_SUF": "A" * (at == 3),
        "DIR": "N" * (at % 2),
        "STREET": STREETS[at % 4],
        "LOCATION": "APT 2" * (at == 5),
        "COMMUNITY": "ADA" if at % 3 else "ROFF",
        "STATE": "OK",
        "COS": "1",
        "ESN": "101",
        "EXCHANGE": "ADAX",
    }


@settings(max_examples=30, phases=[Phase.generate])
@given(
    st.permutations(list(record(0))),
    st.sets(st.sampled_from(["HOUSE_SUF", "DIR", "LOCATION", "STATE", "COS", "EXCHANGE"])),
    st.integers(0, 11),
    st.sampled_from(["comma", "two commas", "lost field"]),
)
def test_no_name_survives_a_slip_in_any_order_of_columns(tmp_path, order, absent, at, damage):
    headers = [header for header in order if header not in absent]
    rows = [[record(each)[header] for header in headers] for each in range(12)]
    names = {"comma": f"DOE, {SECRET}", "two commas": f"DOE, {SECRET}, {SECRET}", "lost field": f"JO {SECRET}"}
    rows[at][headers.index("CUSTOMER")] = names[damage]
    if damage == "lost field" and headers[0] != "CUSTOMER":
        del rows[at][0]
    table = kept(tmp_path, *(",".join([*row, extra]) for row, extra in [(headers, "SPARE"), *((r, "") for r in rows)]))
    assert SECRET not in table.cells.to_csv() + str(table.notes) + str(table.faults)
    assert set(table.faults) <= {at + 2} and len(table.cells) == 12


@pytest.mark.parametrize(
    "line",
    [
        "5550000001,{},12,OAK ST",
        "I555000000112        OAK ST          ADA      {}    *",
        "5550000001  {}  12  STATE ST  ADA",
        "5550000001~{}~12~OAK ST",
    ],
)
def test_a_refusal_quotes_no_record(tmp_path, line):
    with pytest.raises(InputError) as refusal:
        kept(tmp_path, *[line.format(SECRET)] * 3)
    assert SECRET not in str(refusal.value)


@pytest.mark.parametrize(
    ("header", "row", "expected"),
    [
        ("TN,WHO,ADDRESS", "5550000001,JO DOE,12 OAK ST", True),
        ("PHONE,WHO,ADDRESS,ESN", "555-000-0001,JO DOE,12 OAK ST,101", True),
        ("PHONE,SUBSCRIBER,ADDRESS", "555-000-0001,JO DOE,12 OAK ST", True),
        ("CUSTOMER,ADDRESS,CLASS OF SERVICE", "JO DOE,12 OAK ST,1", True),
        ("PHONE,NAME,ADDRESS,COMMUNITY", "555-000-0001,JO DOE,12 OAK ST,ADA", True),
        ("PHONE,CUSTOMER,ADDRESS", "555-000-0001,JO DOE,12 OAK ST", False),
        ("SITE,ADDRESS,ESN,LONGITUDE", "MILL,12 OAK ST,101,-122.3456789", False),
    ],
)
def test_an_ali_is_told_from_other_lists_by_a_carriers_columns(tmp_path, header, row, expected):
    assert is_ali(from_lines(tmp_path, header, row, kind="input")) is expected


def test_words_beside_a_number_or_a_code_are_dropped(tmp_path):
    sound = [f"555000000{at},1{at},OAK,ST,ADA" for at in range(5)]
    remarked = [f"5550000007 {SECRET},7,OAK,ST,ADA", f"5550000008,8 {SECRET},OAK,ST,ADA"]
    remarked += [f"5550000009,9,OAK,ST {SECRET},ADA", f"5550000010,10,OAK,ST,ADA attn {SECRET}"]
    table = kept(tmp_path, "TN,NUMBER,STREET,TYPE,COMMUNITY", *sound, *remarked)
    assert table.cells.values.tolist()[5:] == [[f"55500000{at:02}", str(at), "OAK", "ST", "ADA"] for at in range(7, 11)]
