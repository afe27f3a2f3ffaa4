import pandas as pd
import pytest

from app.project.county import county_of
from app.session import dispatch
from msag.orders.county import Carrier, County
from parsing.errors import InputError
from tests.counties import ali_file
from tests.msag.reports.reading import sheets_of, text_of

SYNC = "sync --project county.msagsync"
SEND = f"{SYNC} --work-orders orders --apply all --send"


def table(path, *columns):
    return pd.read_csv(path, dtype=str, keep_default_na=False)[list(columns)].to_numpy().tolist()


def files_in(folder):
    return {path: path.read_bytes() for path in folder.rglob("*.*")}


def test_requests_are_sent_once_followed_and_reminded_of(run, gis, project, tmp_path):
    ali_file(tmp_path, "5,OAK STREET", "5,OAK STREET")
    assert "1 request sent: 1 open." in run(f"{SEND} --county Ada --carrier AdaTel=ali*").out
    assert county_of(project) == County(name="Ada", carriers=(Carrier("AdaTel", sources=("ali*",)),))
    [kept] = (tmp_path / "orders" / "sent").iterdir()
    as_sent = files_in(kept)
    assert kept.name.endswith(" request 1")
    for folder in (kept, tmp_path / "orders"):
        assert table(folder / "ali_corrections.csv", "fixes", "requests") == [["1", "1"]] * 2

    ali_file(tmp_path, "5,OAK ST", "5,OAK STREET")
    said = run(f"{SEND} --csv csv --remind orders --state-report state.pdf --out report.xlsx").out
    assert "Nothing new to send" in said
    assert "With the 1 fix chosen and 1 outstanding request: ALI to roads 100.00%" in said
    columns = ("request", "owner", "status", "records_done", "records")
    assert table("csv/requests.csv", *columns) == [["1", "carrier", "partly done", "1", "2"]]
    [reminder] = (tmp_path / "orders" / "sent").glob("* reminder")
    assert table(reminder / "carriers" / "Order for AdaTel.csv", "request", "phone") == [["1", "5550000002"]]
    assert "Reminder: MSAG and ALI change order Ada to AdaTel" in text_of(reminder / "carriers/Order for AdaTel.pdf")
    assert [row[1] for row in sheets_of(tmp_path / "state.xlsx")["Trend"][3:]] == ["0.00%", "50.00%"]
    assert sheets_of(tmp_path / "report.xlsx")["Summary"][0][0] == "Ada: Are we at 98%?"

    assert "were sent, which are never changed" in run(f"{SYNC} --work-orders", kept, status=2).err
    assert files_in(kept) == as_sent


def test_no_number_is_given_for_orders_that_cannot_be_written(run, gis, project, tmp_path):
    ali_file(tmp_path, "5,OAK STREET")
    (tmp_path / "orders").mkdir()
    (tmp_path / "orders" / "sent").write_bytes(b"in the way")
    assert "could not be written" in run(SEND, status=2).err
    assert project.requests.sent() == []


def test_orders_that_failed_after_numbering_are_written_by_the_next_sending(run, gis, project, tmp_path, monkeypatch):
    def fail(*_):
        raise InputError("The disk is full.")

    ali_file(tmp_path, "5,OAK STREET")
    with monkeypatch.context() as patch:
        patch.setattr(dispatch, "write_requests", fail)
        assert "send again to write their orders" in run(SEND, status=2).err
    assert list((tmp_path / "orders" / "sent").iterdir()) == []
    assert "Recorded request 1 as sent" in run(SEND).out
    assert [each.number for each in project.requests.sent()] == [1]
    assert table("orders/ali_corrections.csv", "requests") == [["1"]]


@pytest.mark.parametrize(
    ("words", "advice"),
    [
        ("sync --send --work-orders orders", "--project"),
        ("sync --remind orders", "--project"),
        (f"{SYNC} --send", "--work-orders"),
        ("sync --with-phones", "--state-report"),
        ("sync --state-report state.doc", "must end in .xlsx or .pdf"),
        ("sync --state-report a.pdf --out a.xlsx", "different names"),
        ("sync --carrier =ADAT", "the carrier's name"),
    ],
)
def test_options_that_make_no_sense_are_refused(run, words, advice):
    assert advice in run(words, status=2).err
