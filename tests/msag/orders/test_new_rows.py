from datetime import date

import pytest

from app.project.store import Project
from app.session import sending
from msag.changes.applying import apply_edits
from msag.compare.terms import Source
from msag.orders.new_rows import without_overlaps
from msag.reports.order_cautions import cautions
from msag.reports.work_orders import order_paths, write_work_orders
from msag.requests.items import Item, edits_of
from msag.requests.ledger import Ledger, RequestStatus, drafts_of
from tests.counties import block, run_of
from tests.msag.orders.ordering import MSAG, inserting, setting


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    """Its one fix renames OAK STREET, which has 20 to 60."""
    folder = tmp_path_factory.mktemp("rows")
    return run_of(folder, ["25,OAK STREET"], ["OAK STREET,20,60,B"], roads=[block("OAK ST", 0)])


def insert(low, high, **zone):
    return Item("Insert", inserting("OAK ST", low, high, **zone))


def rename(run):
    return Item("Rename", setting(run, MSAG, 0, street="OAK ST"))


def rows_after(run, items):
    rows = apply_edits(run.snapshot, edits_of(items)).snapshot.records(MSAG)
    return sorted(rows[["low", "high"]].itertuples(index=False, name=None))


@pytest.mark.parametrize(
    ("inserts", "rows"),
    [
        pytest.param([(30, 30), (32, 32)], [(20, 60)], id="dropped"),
        pytest.param([(50, 70)], [(20, 60), (61, 70)], id="trimmed"),
        pytest.param([(1, 99)], [(1, 19), (20, 60), (61, 99)], id="at both ends"),
        pytest.param([(72, 72), (70, 80)], [(20, 60), (70, 80)], id="by another insert"),
    ],
)
def test_an_inserted_row_gives_way_to_one_that_has_its_numbers(run, inserts, rows):
    items = without_overlaps(run.snapshot, [*(insert(*ends) for ends in inserts), rename(run)])
    assert rows_after(run, items) == rows
    assert cautions(run.snapshot, items) == []


def test_a_row_in_another_community_is_kept_and_one_in_another_esn_is_named(run):
    items = [insert(30, 30, community="BEA"), insert(32, 32, esn="202"), rename(run)]
    assert without_overlaps(run.snapshot, items) == items
    [caution] = cautions(run.snapshot, items)
    assert "32-32 OAK ST, ADA, ESN 202" in caution and "20-60 OAK ST, ADA, ESN 101" in caution


@pytest.fixture
def project(run, tmp_path):
    unsaved = Project(None)
    project = unsaved.save_as(tmp_path / "county.msagsync")
    unsaved.close()
    sending.add_change(run.snapshot, project, insert(30, 30))
    yield project
    project.close()


def test_a_covered_row_becomes_no_request(run, project):
    sent = sending.send(run, project, sending.ledger_of(run.snapshot, project), run.plan.fixes.index)
    assert rows_after(run, sent) == [(20, 60)]
    assert sending.ledger_of(run.snapshot, project).changes == ()


def test_one_that_was_sent_already_is_warned_of_left_out_of_reminders_and_done_with_the_other(run, project, tmp_path):
    fixes = run.plan.fixes.index
    sending.send(run, project, sending.ledger_of(run.snapshot, project), [])
    ledger = sending.ledger_of(run.snapshot, project)
    assert "would overlap" in sending.cautions_before(run, ledger, fixes)
    sent = sending.send(run, project, ledger, fixes)
    write_work_orders(tmp_path, run, sending.ledger_of(run.snapshot, project).outstanding())
    assert "insert" not in order_paths(tmp_path).msag_changes.read_text()
    later = apply_edits(run.snapshot, edits_of(sent)).snapshot
    assert {each.status for each in sending.ledger_of(later, project).requests} == {RequestStatus.DONE}


def test_a_row_under_a_name_that_the_roads_are_to_lose_is_named(run):
    renaming = Item("Rename the road", setting(run, Source.ROADS, 0, street="ELM ST"))
    sent = Ledger.of(run.snapshot, [], drafts_of(run.snapshot, [renaming], date(2026, 1, 5))).outstanding()
    [caution] = cautions(run.snapshot, [insert(70, 70)], sent)
    assert "is on OAK ST, but that road is being renamed ELM ST" in caution
