import pytest

from msag.reports.fixes import describe_fixes, verdict
from tests.counties import road, run_of

OAK = [road("OAK ST")]


def test_a_fix_names_its_first_four_lines_with_the_msags_first(tmp_path):
    run = run_of(tmp_path, [f"{number},OAK STREET" for number in range(1, 6)], ["OAK STREET,1,99,B"], roads=OAK)
    assert describe_fixes(run).features.tolist() == [
        "msag.csv line 2, ali.csv line 2, ali.csv line 3, ali.csv line 4 and 2 more"
    ]


def test_a_fix_names_its_features_and_an_insert_has_none(five_fixes):
    features = describe_fixes(five_fixes).features
    assert features.to_dict() == {1: "2", 2: "msag.csv line 2, ali.csv line 2", 3: "", 4: "", 5: "msag.csv line 4"}


def test_a_fix_names_the_one_that_it_needs(tmp_path):
    words = describe_fixes(run_of(tmp_path, msag=["OAK ST,1,99,B", "OAK STREET,1,99,B"], roads=OAK))
    assert words.action[1] == "Rename OAK STREET to OAK ST in the MSAG"
    assert words.evidence[2] == "Once corrected, it repeats another row. It is applied only with fix 1."


def test_a_fix_reads_the_same_alone_as_in_the_list(five_fixes):
    assert describe_fixes(five_fixes, [4]).values.tolist() == describe_fixes(five_fixes).loc[[4]].values.tolist()


def test_the_verdict_counts_the_safe_fixes_that_reach_the_benchmark(five_fixes):
    assert verdict(five_fixes) == "2 safe fixes will take ALI to roads from 33.33% to 100.00%."


def test_the_verdict_says_when_it_takes_a_fix_that_needs_review(tmp_path):
    assert verdict(run_of(tmp_path, msag=["OAK ST,1,199,B"], roads=OAK)) == (
        "Safe fixes alone take MSAG to roads from 0.00% to 0.00%, short of 98%. "
        "With those that need review, it gets there at fix 1."
    )


def test_the_verdict_says_when_no_fixes_reach_the_benchmark(one_of_each):
    assert verdict(one_of_each) == (
        "Safe fixes alone take ALI to roads from 33.33% to 66.66%, short of 98%. "
        "All the fixes reach 66.66%; resolving the 1 record left to investigate would make 98%."
    )


@pytest.mark.parametrize(
    ("record", "expected"),
    [
        ("5,OAK ST", "ALI to roads already meets 98%."),
        ("5,FOREIGN EXCHANGE", "ALI to roads has no records to compare."),
    ],
)
def test_the_verdict_says_when_there_is_nothing_to_do(tmp_path, record, expected):
    assert verdict(run_of(tmp_path, [record], roads=OAK)) == expected
