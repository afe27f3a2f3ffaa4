from msag.reports.sameness import weighing_of
from tests.counties import point, road, run_of


def test_a_renames_evidence_is_given_sentence_by_sentence_on_each_side(tmp_path):
    ali = ["5,HARRISON ST", "5,HARISON ST", "7,HARISON ST"]
    run = run_of(tmp_path, ali, roads=[road("HARRISON ST")], points=[point(5, "HARRISON ST")])
    weighing = weighing_of(run.plan.fixes[run.plan.fixes.street == "HARISON ST"].head(1))
    assert weighing.speaks_for == ["Address points under the other name have 1 of the 2 house numbers in the ALI."]
    assert weighing.against == [
        "The carrier has both names, with overlapping numbers, as it would for two streets.",
        "No point under either name has 1 of the 2 house numbers in the ALI.",
    ]
