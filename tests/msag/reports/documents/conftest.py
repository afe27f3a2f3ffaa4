from datetime import date

import pytest

from msag.compare.terms import Source
from msag.orders.county import Carrier, County
from msag.reports.documents.covers import Letterhead
from msag.reports.work_orders import write_work_orders
from msag.requests.items import Item, Origin, Referral
from tests.counties import block, point, run_files, write_gis, write_lines
from tests.msag.orders.ordering import ALI, MSAG, deleting, inserting, setting, splitting

COUNTY = County(
    name="Doña Ana & Kaʻū County",
    agency="=Ada 911",
    contact="Pat <b>Łee</b>",
    carriers=(Carrier("Ada Tel", "Database desk", ("ADAT", "msag.csv")), Carrier("Bea/Tel", "", ("BEAT",))),
)


@pytest.fixture(scope="session")
def two_carriers(tmp_path_factory):
    folder = tmp_path_factory.mktemp("two")
    ali = write_lines(
        folder / "ali.csv",
        "TN,NUMBER,DIR,STREET,COMMUNITY,STATE,ESN,EXCHANGE,COMPANY_ID",
        "5550000001,5,N,OAK STREET,ADA,TN,00101,ADAX,ADAT",
        "5550000002,7,N,OAK STREET,ADA,TN,00101,BEAX,BEAT",
        "5550000003,9,,LOST RD,ADA,TN,00101,ADAX,ADAT",
        "5550000004,3,,LOST RD,ADA,TN,00101,BEAX,BEAT",
        "5550000005,3,,ASH ST,ADA,TN,00101,BEAX,BEAT",
    )
    msag = write_lines(
        folder / "msag.csv",
        "DI,STREET,LOW,HIGH,O_E,COMM,ST,ESN,EXCHANGE",
        "N,OAK STREET,1,99,B,ADA,TN,101,ADAX",
        ",ELM ST,1,99,B,ADA,TN,101,ADAX",
        ",ASH ST,1,99,B,ADA,TN,101,ADAX",
    )
    roads = [block("N OAK ST", 0, NGUID="R1"), block("ELM ST", 0, 500, NGUID="R2"), block("ELM ST", 1, 500, NGUID="R3")]
    return run_files(write_gis(folder, roads=roads, points=[point(5, "N OAK ST")]), ali, msag)


@pytest.fixture(scope="session")
def sent(tmp_path_factory, two_carriers):
    """The folder of requests 11 to 16, and what was said of it."""
    run = two_carriers
    renamed = [setting(run, source, row, street="N OAK ST") for source, row in ((MSAG, 0), (ALI, 0), (ALI, 1))]
    lost = tuple(Referral(ALI, key) for key in run.snapshot.keys(ALI)[2:4])
    roads = setting(run, Source.ROADS, 0, to_left=199) + setting(run, Source.ROADS, 1, esn_right=7)
    items = [
        Item("Rename N OAK STREET", sum(renamed, ())),
        Item("Refer LOST RD", referrals=lost, note="=Call 555-000-0003 or (555) 000-0004 about 101-1999"),
        Item("Shorten ELM ST", setting(run, MSAG, 1, high=49) + inserting("FIR ST", 1, 9)),
        Item("Delete ASH ST", deleting(run, MSAG, 2)),
        Item("Edit the roads", roads, note="Ask 5550000001"),
        Item("Split ELM ST", splitting(run, Source.ROADS, 2, 0.5)),
    ]
    items = [item._replace(origin=Origin.REQUEST, number=at) for at, item in enumerate(items, 11)]
    folder = tmp_path_factory.mktemp("sent")
    return folder, write_work_orders(folder, run, items, letterhead=Letterhead(county=COUNTY, day=date(2026, 1, 5)))
