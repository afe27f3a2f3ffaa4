from datetime import date

import openpyxl
import pytest

from msag.compare.rates import Rate
from msag.compare.terms import Comparison
from msag.orders.county import County
from msag.reports.documents.state_report import DatedRates, Dossier, write_state_report
from tests.msag.reports.reading import sheets_of, text_of

ROADS = Comparison.ALI_ROADS


@pytest.fixture(scope="module")
def folder(tmp_path_factory, one_of_each):
    run = one_of_each.with_exceptions({one_of_each.outcomes[ROADS].keys[2]: "Vacant; called 000-0003"})
    [rename] = run.plan.fixes.index[run.plan.fixes.kind == "rename_street"]
    trend = [
        DatedRates(date(2025, 11, 3), "Before the audit", {ROADS: Rate(1, 4)}),
        DatedRates(date(2025, 12, 1), "", {name: each.rate for name, each in run.outcomes.items()}),
    ]
    dossier = Dossier(county=County(name="Ada County"), trend=trend, rejected={rename: "Two streets, says 5550000002"})
    folder = tmp_path_factory.mktemp("state")
    write_state_report(folder / "plain.pdf", run, dossier)
    write_state_report(folder / "full.xlsx", run, dossier, with_phones=True)
    return folder


def test_it_names_the_county_and_shows_the_trend(folder):
    sheets = sheets_of(folder / "plain.xlsx")
    assert [row[0] for row in sheets["Cover"][:2]] == ["NG911 data synchronization report", "Ada County"]
    assert [row[:2] for row in sheets["Trend"][3:]] == [
        ("2025-11-03, Before the audit", "25.00%"),
        ("2025-12-01", "50.00%"),
    ]
    assert len(openpyxl.load_workbook(folder / "plain.xlsx")["Trend"]._charts) == 1
    assert "Period November 3, 2025 to" in text_of(folder / "plain.pdf")


def test_the_rates_account_for_every_row(folder):
    assert sheets_of(folder / "plain.xlsx")["Match rates"][3] == ("ALI to roads", "50.00%", "No", 4, 1, 1, 2, 1, 1)


def test_rejections_and_exceptions_come_with_their_reasons(folder):
    sheets = sheets_of(folder / "plain.xlsx")
    assert sheets["Decisions"][3:] == [
        ("Rejected", "Rename OAK STREET to OAK ST in the ALI", "Two streets, says [telephone number]")
    ]
    assert sheets["Exceptions"][3:] == [
        ("ALI to roads", None, "5 NOWHERE RD, ADA, ESN 101", "Street name", "Vacant; called [telephone number]")
    ]


@pytest.mark.parametrize("ending", [".xlsx", ".pdf"])
def test_telephone_numbers_appear_only_on_request(folder, ending):
    assert "000000" not in text_of(folder / f"plain{ending}").replace("-", "")
    assert "5550000003" in text_of(folder / f"full{ending}")
