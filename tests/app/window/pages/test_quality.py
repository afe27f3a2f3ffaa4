from tests.app.window.driver import cells, lines
from tests.counties import road, write_gis


def test_the_verdict_heads_the_checks_and_each_check_lists_its_findings(ada):
    quality = ada.pages.quality
    ada.menu("Quality")
    assert quality.heading.text() == "Not ready to submit under the NENA 006.2 standard"
    assert quality.verdict.text().startswith("7 critical errors: required layer missing (6)")
    assert cells(quality.findings, "feature")[0] == ("Address points",)
    assert quality.map.note == "This concerns the whole layer."
    ada.click_row(quality.checks, cells(quality.checks, "check").index(("Duplicate ID",)))
    assert quality.findings.empty_text == "This check did not run, for lack of an ID field."
    assert lines(quality.details) == ["No finding selected"]
    assert not quality.except_button.isEnabled()


def test_a_finding_of_a_repairable_kind_says_when_it_has_no_repair(driver, out):
    driver.drop(write_gis(out, roads=[road("OAK ST", (1, 100), (0, 0))]))
    driver.menu("Run the quality checks")
    quality = driver.pages.quality
    driver.click_row(quality.checks, cells(quality.checks, "check").index(("Parity conflicts with the range",)))
    assert "None is certain" in quality.details.toPlainText()
