import pytest

from msag.compare.extracts import read_extract
from msag.compare.terms import Source
from parsing import InputError
from tests.counties import ali_file, msag_file, write_lines


def records(tmp_path, *lines, kind=Source.ALI):
    return read_extract(kind, [write_lines(tmp_path / "extract.csv", *lines)]).records


@pytest.mark.parametrize(
    "lines",
    [
        (
            "npa,calling_number,house_number,house_number_suffix,prefix_directional,street_name,street_suffix,post_directional,community,customer_name",
            "555,0100012,12,1/2,N,Oak,St,W,Ada,JO DOE",
        ),
        ("NPA,NXX,PHONELINE,HOUSE,HOUSE_SUF,STREET,COMM", "555,010,12,12.0,2-Jan,n  oak st w,ADA"),
        ("Phone,Name,Address", '(555) 010-0012,JO DOE,"12 1/2 N OAK ST W, ADA"'),
        ("TN,STREET,CITY", "5550100012,12½ N OAK ST W,ADA"),
    ],
)
def test_it_does_not_matter_how_a_file_divides_the_address(tmp_path, lines):
    read = records(tmp_path, *lines)
    assert read[["phone", "number", "suffix", "street", "community"]].values.tolist() == [
        ["5550100012", 12, "1/2", "N OAK ST W", "ADA"]
    ]
    assert "DOE" not in read.to_csv()


def test_a_whole_address_keeps_the_carriers_spelling(tmp_path):
    assert records(
        tmp_path, "TN,ADDRESS", "5550000001,12 ST. JOHN STREET APT 4", "5550000002,9 I-40"
    ).street.tolist() == ["ST. JOHN STREET", "I-40"]


def test_shells_and_deletes_are_skipped_but_voip_at_a_real_address_is_not(tmp_path):
    rows = [
        "I,WPH2,1,OAK ST",
        "I,V,1,VOIP CALLER",
        "D,1,1,OAK ST",
        "I,VOIP,1,OAK ST",
        "I,1,1,WIRELESS WAY",
        "I,1,about 5,OAK ST",
        "I,1,1,",
    ]
    assert records(tmp_path, "FUNCTION,COS,NUMBER,STREET", *rows).problem.tolist() == [
        "wireless",
        "placeholder",
        "delete",
        "",
        "",
        "no_number",
        "no_street",
    ]


def test_a_bad_msag_row_says_what_is_wrong_with_it(tmp_path):
    rows = ["OAK ST,1,9,", "OAK ST,9,1,B", "OAK ST,,9,B", "OAK ST,1,9,X", "ELM ST,1,9,o", "T-MOBILE,1,1,B"]
    assert records(tmp_path, "Street,Low,High,O_E", *rows, kind=Source.MSAG).problem.tolist() == [
        "",
        "low_above_high",
        "no_range",
        "unknown_parity",
        "",
        "placeholder",
    ]


def test_swapped_files_are_called_swapped(tmp_path):
    for kind, path in (
        (Source.ALI, msag_file(tmp_path, "OAK ST,1,9,B")),
        (Source.MSAG, ali_file(tmp_path, "1,OAK ST")),
    ):
        with pytest.raises(InputError, match="probably swapped"):
            read_extract(kind, [path])


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (("TN,STREET", "5550000001,OAK ST"), "no column holds the house number"),
        (("TN,NUMBER,STREET",), "no records"),
        (("5550000001,JO DOE,12,OAK ST",), "not a header"),
    ],
)
def test_an_unusable_extract_gets_a_message_without_any_name(tmp_path, lines, message):
    with pytest.raises(InputError, match=message) as refusal:
        records(tmp_path, *lines)
    assert "DOE" not in str(refusal.value)


def test_every_row_of_a_real_carriers_msag_is_accounted_for(shared):
    problems = read_extract(Source.MSAG, [shared / "pontotoc-ok" / "msag.xlsx"]).records.problem
    assert problems.value_counts().to_dict() == {"": 1027, "placeholder": 8, "no_range": 4}
