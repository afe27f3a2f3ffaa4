from datetime import date

import pytest

from geocoder.gis.files import GisFiles
from geocoder.gis.former_names import FormerName
from msag.compare.inputs import Inputs
from msag.compare.snapshot import read_snapshot
from msag.naming.conflicts import Holder, Reservation
from msag.naming.register import Register, Use
from msag.naming.vetting import register_of, vet, with_reserved
from msag.reports.street_names import reasons
from tests.counties import ali_file, block, msag_file, point, write_gis


def rules(name, *in_use):
    (vetted,) = vet([name], Register(Use(each, Holder.ROADS) for each in in_use))
    return [conflict.rule.value for conflict in vetted.conflicts]


@pytest.mark.parametrize(
    ("name", "in_use", "rule"),
    [
        ("Main Street", "MAIN ST", "taken"),
        ("First Avenue", "1ST AVE", "taken"),
        ("Oak Dale Rd.", "OAKDALE RD", "taken"),
        ("Main Drive", "MAIN ST", "other_type"),
        ("Main", "MAIN ST", "other_type"),
        ("Oak Grove", "OAK GROVE RD", "other_type"),
        ("Main St", "N MAIN ST", "other_direction"),
        ("Main St N", "N MAIN ST", "other_direction"),
        ("S Main Ct", "N MAIN ST", "other_type_and_direction"),
        ("State Route 54", "HWY 54", "other_wording"),
        ("US 641 North", "HWY 641 N", "other_wording"),
        ("Hwy 641", "US HWY 641 S", "other_wording"),
        ("Gate Three Road", "GATE 3 RD", "other_wording"),
        ("21 Oaks Ln", "TWENTY ONE OAKS LN", "other_wording"),
        ("Lot 4 Main St", "MAIN ST", "other_wording"),
        ("Lark: Main St", "MAIN ST", "other_wording"),
        ("A. Long Rd", "LONG RD", "other_wording"),
        ("The Pines", "PINE ST", "other_wording"),
        ("Pine St", "THE PINES", "other_wording"),
        ("Roe Ave", "ROW ST", "sounds_alike"),
        ("Forth St", "4TH ST", "sounds_alike"),
        ("Oak Ridge", "OAKRIDGE DR", "sounds_alike"),
        ("Northwood Ln", "N WOOD ST", "sounds_alike"),
        ("Saint Clare Dr", "ST CLAIR RD", "sounds_alike"),
        ("Garrison Rd", "HARRISON RD", "sounds_alike"),
    ],
)
def test_a_name_conflicts_with_one_in_use(name, in_use, rule):
    assert rules(name, in_use) == [rule]


@pytest.mark.parametrize(
    "pair",
    [
        "Knight/Night",
        "Wright/Rite",
        "Leigh/Lee",
        "Pear/Pair",
        "Thomson/Thompson",
        "Stephen/Steven",
        "Byrd/Bird",
        "Adkins/Atkins",
        "Penn/Pinn",
        "Meadow/Meadows",
        "MacDonald/McDonald",
        "Stewart/Stuart",
        "Cypress/Cyprus",
        "Cedar/Seeder",
        "Smythe/Smith",
    ],
)
def test_names_that_are_said_alike(pair):
    one, other = pair.split("/")
    assert rules(f"{one} St", f"{other} Rd") == rules(f"{other} St", f"{one} Rd") == ["sounds_alike"]


@pytest.mark.parametrize(
    "pair",
    [
        "Bell St/Bailey St",
        "Bell St/Ball St",
        "Roe St/Ray St",
        "Lake Rd/Luke Rd",
        "Arrow St/Erie St",
        "Dale St/Daily St",
        "Oak St/Oat St",
        "Porter Park/Potter Park",
        "N Pine St/N Vine St",
        "15th St/50th St",
        "Hwy 45/Hwy 54",
        "Hwy C/Hwy K",
        "5 Oaks Rd/7 Oaks Rd",
        "Seven Pines Ave/Pine St",
        "Gate Two Rd/Gate 3 Rd",
        "A St/B St",
        "Oak Grove Rd/Oak St",
        "Twenty-First St/Twenty-Third St",
        "Lakeview Dr/Lakewood Dr",
    ],
)
def test_names_that_only_share_letters_are_clear(pair):
    assert rules(*pair.split("/")) == []


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("South Ridge", ["holds_direction"]),
        ("Herrondale East Rd", ["holds_direction"]),
        ("Sunset Place Drive", ["holds_type"]),
        ("Hickory Wood View Manor", ["too_many_words"]),
        ("Chargoggagoggmanchauggagogg Rd", ["too_long"]),
        *((name, []) for name in ("N Zebra Ln", "Zebra Lane North", "Westbrook Dr", "St Andrews Way")),
        *((name, []) for name in ("Cedar Creek Rd", "County Road 12", "Lake of the Woods Rd", "Sni-A-Bar Rd")),
    ],
)
def test_a_name_is_judged_by_its_own_form(name, expected):
    assert rules(name) == expected


def test_a_plats_names_are_vetted_against_each_other():
    vetted = vet(["Roe St", "Zephyr Ct", "Row Ave", "ZEPHYR COURT"], Register([]))
    assert [each.verdict for each in vetted] == ["conflict", "clear", "conflict", "taken"]
    assert reasons(vetted[0]) == ["Sounds like Row Ave (this list)."]


def test_a_reserved_name_is_taken_and_is_named_once():
    reserved = [Reservation("Roe Street", "Lark Farms", date(2026, 3, 2))]
    roe, row = with_reserved(vet(["Roe St", "Row Ave"], Register([])), reserved)
    assert reasons(roe)[0] == "Roe Street is taken (reserved 3/2/2026: Lark Farms)."
    assert reasons(row) == ["Sounds like Roe Street (reserved 3/2/2026: Lark Farms)."]


def test_a_name_is_in_use_wherever_the_county_has_it_but_the_ali(tmp_path):
    gis = write_gis(tmp_path, roads=[block("OAK ST", 0)], points=[point(5, "OAK ST"), point(7, "FIR LN")])
    files = GisFiles(gis=(gis,), own_aliases=(("MILL RD", "OAK ST"),))
    extracts = {"ali": (ali_file(tmp_path, "5,YEW CT"),), "msag": (msag_file(tmp_path, "ELM ST,1,9,O"),)}
    renamed = [FormerName("OAK ST", "ASH AVE", "ADA", "", 1, 99, 3)]
    county = register_of(read_snapshot(Inputs(gis=files, **extracts)), renamed)
    assert [reasons(each) for each in vet(["Oak St", "Fir Ln", "Elm St", "Mill Rd", "Ash Ave", "Yew"], county)] == [
        ["OAK ST is taken (roads, address points)."],
        ["FIR LN is taken (address points)."],
        ["ELM ST is taken (MSAG)."],
        ["MILL RD is taken (an alias of OAK ST)."],
        ["ASH AVE is taken (your new name for OAK ST)."],
        ["It has no street type yet."],
    ]
