"""For each check: a planted fault that it finds, and a look-alike that it leaves alone."""

import pandas as pd
import shapely

from msag.checks.catalogue import CHECKS
from msag.checks.report import run_checks
from msag.checks.survey import CheckOptions
from msag.reports.findings import worded_findings
from tests.counties import area, block, point, road

WHOLE = area(-100, -500, 900, 500, NAME="ALL")
WEST, EAST = area(-100, -500, 200, 500, NAME="WEST"), area(200, -500, 900, 500, NAME="EAST")
OAK = [block("OAK ST", at) for at in range(3)]
LINE = shapely.LineString([(0, 0), (200, 0)])
NENA_ID = "urn:emergency:uid:gis:RCL:1:county.example"


def nena(**changes):
    sided = {
        "FromAddr": 0,
        "ToAddr": 0,
        "Parity": "Z",
        "Country": "US",
        "State": "KS",
        "County": "X County",
        "IncMuni": "Ada",
    }
    fields = {f"{name}_{hand}": value for name, value in sided.items() for hand in "LR"}
    return (
        fields
        | {
            "DiscrpAgID": "county.example",
            "DateUpdate": pd.Timestamp("2024-01-01"),
            "NGUID": NENA_ID,
            "St_Name": "Oak",
            "shape": LINE,
        }
        | changes
    )


def oklahoma(**changes):
    ranges = {"Add_L_From": 1, "Add_L_To": 99, "Add_R_From": 2, "Add_R_To": 98}
    return (
        ranges
        | {
            "NGUID_RDCL": "R1",
            "Street": "OAK",
            "StreetType": "STREET",
            "LgcyStreet": "OAK",
            "LgcyType": "ST",
            "TopoExcept": "NO_EXCEPTION",
            "shape": LINE,
        }
        | changes
    )


def tennessee(**changes):
    ranges = {"L_F_ADD": "1", "L_T_ADD": "99", "R_F_ADD": "2", "R_T_ADD": "98"}
    return (
        ranges
        | {"OIRID": "X_1", "SEGID": "S1", "NAMETYPE": 1, "NAME": "OAK", "TYPE": "ST", "ESN_L": "001", "shape": LINE}
        | changes
    )


def site(**changes):
    return {"SSAP_NGUID": "1@x.example", "Add_Number": 5, "St_Name": "Oak", "shape": shapely.Point(0, 0)} | changes


def linked(side):
    return {
        "NGUID_ADD": "P1",
        "Address": 5,
        "LgcyStreet": "OAK",
        "LgcyType": "ST",
        "RCLMatch": "R1",
        "RCLSide": side,
        "shape": shapely.Point(9, 9),
    }


def houses(*moved):
    return [point(number, "OAK ST", dict(moved).get(number)) for number in range(1, 99, 12)]


BORDER = {"Add_L_From": 0, "Add_L_To": 0, "NGUID_RDCL": "R2"}
ADA = {"municipal": [area(-100, -500, 200, 500, NAME="Ada")], "esn": [WEST | {"ESN": "101"}, EAST | {"ESN": "102"}]}
# check: (profile, layers with the fault, the features that it names, layers with the look-alike)
CASES = {
    "required_layer": ("idaho", {"roads": OAK}, [""], {"points": [site()]}),
    "field_format": (
        "nena",
        {"roads": [nena(St_PreMod="x" * 16)]},
        [NENA_ID],
        {"roads": [nena(St_PreMod="x" * 15, Local="extra")]},
    ),
    "unique_id": (
        "nena",
        {"roads": [nena(), nena()]},
        [NENA_ID],
        {"roads": [road("OAK ST", ID="1")], "points": [point(5, "OAK ST", ID="1")]},
    ),
    "mandatory_value": ("nena", {"roads": [nena(County_L=" ")]}, [NENA_ID], {"roads": [nena(St_PosTyp="")]}),
    "domain": ("nena", {"roads": [nena(St_PosTyp="St")]}, [NENA_ID], {"roads": [nena(St_PosTyp="STREET COURT")]}),
    "id_form": ("nena", {"roads": [nena(NGUID="17")]}, ["17"], {"roads": [nena()]}),
    "boundary_overlap": (
        None,
        {"roads": OAK, "fire": [WEST, area(150, -500, 900, 500)]},
        ["2"],
        {"roads": OAK, "fire": [WEST, area(199.9, -500, 900, 500)]},
    ),
    "boundary_coverage": (
        None,
        {"roads": OAK, "provisioning": [WHOLE], "fire": [WEST]},
        [""],
        {"roads": OAK, "provisioning": [WEST], "fire": [WHOLE]},
    ),
    "boundary_gap": (
        None,
        {"roads": OAK, "fire": [WEST, area(205, -500, 900, 500)]},
        [""],
        {"roads": OAK, "fire": [WEST, area(700, -500, 900, 500)], **ADA},
    ),
    "duplicate_address": (
        None,
        {"points": [point(5, "OAK ST")] * 2},
        ["2"],
        {"points": [point(5, "OAK ST", UNIT="A"), point(5, "OAK ST", UNIT="B"), point(5, "OAK ST", town="ROFF")]},
    ),
    "point_outside": (
        None,
        {"points": [point(5, "OAK ST"), point(105, "OAK ST")], "provisioning": [WEST]},
        ["2"],
        {"points": [point(100, "OAK ST")], "provisioning": [WEST]},
    ),
    "full_address": (
        None,
        {"points": [point(5, "OAK ST", FULL_ADDR="7 Oak St")]},
        ["1"],
        {"points": [point(5, "OAK ST", FULL_ADDR="5 Oak Street Apt 2")]},
    ),
    "point_zone": (
        None,
        {"points": [point(5, "OAK ST"), point(151, "OAK ST")], **ADA},
        ["2"],
        {"points": [point(105, "OAK ST")], **ADA},
    ),
    "range_overlap": (
        None,
        {"roads": [OAK[0], road("OAK ST", (95, 199), (100, 198))]},
        ["2"],
        {
            "roads": [
                road("OAK ST", right=(0, 0)),
                road("OAK ST", left=(0, 0), line=((0, -20), (200, -20))),
                road("OAK ST", town="ROFF"),
            ]
        },
    ),
    "road_outside": (
        None,
        {"roads": OAK[:2], "provisioning": [WEST]},
        ["2"],
        {"roads": [road("LINE RD", line=((200, 0), (200, 300)))], "provisioning": [WEST]},
    ),
    "road_crosses_boundary": (
        None,
        {"roads": [road("OAK ST", line=((0, 0), (400, 0)))], "fire": [WEST, EAST]},
        ["1"],
        {"roads": [*OAK, road("LINE RD", line=((200, 0), (200, 300)))], "fire": [WEST, EAST]},
    ),
    "from_above_to": (
        None,
        {"roads": [road("OAK ST", (99, 1))]},
        ["1"],
        {"roads": [road("OAK ST", (5, 5), (0, 0))]},
    ),
    "full_street_name": (
        "missouri",
        {"roads": [nena(FullStNm="Elm")]},
        [NENA_ID],
        {"roads": [nena(St_PosTyp="Street", FullStNm="OAK STREET")]},
    ),
    "line_direction": (
        None,
        {"roads": [OAK[0], OAK[1] | {"shape": OAK[1]["shape"].reverse()}, OAK[2]]},
        ["2"],
        {"roads": [OAK[0], road("OAK ST", (199, 101), (198, 100), ((400, 0), (200, 0))), OAK[2]]},
    ),
    "one_way": (
        None,
        {"roads": [OAK[0] | {"ONEWAY": "FT"}, OAK[1] | {"ONEWAY": "TF"}]},
        ["1"],
        {
            "roads": [
                OAK[0] | {"ONEWAY": "B"},
                OAK[1] | {"ONEWAY": "FT"},
                road("OAK ST", line=((200, 0), (300, -20), (400, 0)), ONEWAY="TF"),
            ]
        },
    ),
    "range_gap": (
        None,
        {"roads": [OAK[0], road("OAK ST", (151, 199), (100, 198), ((200, 0), (400, 0)))]},
        ["1"],
        {"roads": [OAK[0], OAK[2]]},
    ),
    "side_parity": (
        None,
        {"roads": [road("OAK ST", (1, 98), PARITY_L="O")]},
        ["1"],
        {"roads": [road("OAK ST", (1, 98), (0, 0), PARITY_L="B")]},
    ),
    "not_snapped": (
        None,
        {"roads": [OAK[0], road("ELM ST", line=((100, 1), (100, 200)))]},
        ["2"],
        {
            "roads": [
                *OAK[:2],
                road("OAK CT", line=((200, 0), (200, 80))),
                road("OVERPASS", line=((100, -90), (100, 90))),
                road("STUB", line=((400, 0), (400, 2))),
            ]
        },
    ),
    "zero_in_range": (
        None,
        {"roads": [road("OAK ST", right=(0, 98))]},
        ["1"],
        {"roads": [road("OAK ST", right=(0, 0))]},
    ),
    "range_prefix": (
        None,
        {"roads": [road("OAK ST", ("N1", "W99"), ("N2", "N98"))]},
        ["1"],
        {"roads": [road("OAK ST", ("N1", "99"), ("W2", "W98"))]},
    ),
    "road_zone": (
        None,
        {"roads": OAK[:2], **ADA},
        ["2"],
        {"roads": [road("LINE RD", line=((200, 0), (200, 300)), ESN_R="102")], **ADA},
    ),
    "legacy_agrees": (
        "oklahoma",
        {"roads": [oklahoma(LgcyType="AVE")]},
        ["R1"],
        {"roads": [oklahoma(Street="SAINT JOHN", LgcyStreet="ST JOHN")]},
    ),
    "dangle": ("oklahoma", {"roads": [oklahoma()]}, ["R1"], {"roads": [oklahoma(TopoExcept="DANGLE_EXCEPTION")]}),
    "segment_link": (
        "oklahoma",
        {"roads": [oklahoma()], "points": [linked("RIGHT")]},
        ["P1"],
        {"roads": [oklahoma()], "points": [linked("LEFT")]},
    ),
    "stacked_border": (
        "oklahoma",
        {"roads": [oklahoma(), oklahoma(**BORDER)]},
        ["R2"],
        {"roads": [oklahoma(Add_R_From=0, Add_R_To=0), oklahoma(**BORDER)]},
    ),
    "confusable_names": (
        "oklahoma",
        {"roads": [road("ROE ST"), block("ROW ST", 3), block("MAIN DR", 5), block("MAIN ST", 7)]},
        ["2", "4"],
        {"roads": [block("SUNSET DR", 0), block("SUNSET CT", 1), block("N ELM ST", 3), block("S ELM ST", 5)]},
    ),
    "stacked_centerlines": (
        "tennessee",
        {"roads": [tennessee(), tennessee(OIRID="X_2", NAME="79", SEGID="S2")]},
        ["X_2"],
        {"roads": [tennessee(), tennessee(OIRID="X_2", NAME="79", NAMETYPE=2)]},
    ),
    "punctuation": (
        "tennessee",
        {"roads": [tennessee(NAME="O'NEIL")]},
        ["X_1"],
        {"roads": [tennessee(NAME="TAM-O-SHANTER", LABEL="St. John")]},
    ),
    "hidden_characters": (
        "tennessee",
        {"roads": [tennessee(NAME="OAK\r")]},
        ["X_1"],
        {"roads": [tennessee(NAME="OAK GROVE")]},
    ),
    "esn_digits": (
        "tennessee",
        {"roads": [tennessee(ESN_L="1")]},
        ["X_1"],
        {"roads": [tennessee(), tennessee(ESN_L="")]},
    ),
    "primary_address": (
        "tennessee",
        {"points": [point(5, "OAK ST", UNIT=unit) for unit in "AB"]},
        ["1"],
        {"points": [point(5, "OAK ST", UNIT=unit) for unit in ("", "A", "B")]},
    ),
    "unit_fields": (
        "idaho",
        {"points": [site(Unit="Suite 4", Unit_Type="Suite", Unit_Value="5")]},
        ["1@x.example"],
        {"points": [site(Unit="Penthouse"), site(Unit="Apartment C2", Unit_Type="APT", Unit_Value="C2")]},
    ),
    "dates": (
        "idaho",
        {"points": [site(), site(SSAP_NGUID="2", DateEffective="2990-01-01", DateExpire="2980-01-01")]},
        ["2"],
        {"points": [site(DateEffective="2001-01-01", DateExpire="2990-01-01")]},
    ),
    "outer_boundary": (
        "kentucky",
        {"roads": OAK, "psap": [WEST], "fire": [WHOLE]},
        [""],
        {"roads": OAK, "psap": [WHOLE], "fire": [WEST, EAST]},
    ),
    "access_point": (
        "kentucky",
        {"points": [point(5, "OAK ST", PLACEMENT=how) for how in ("Structure", "PropertyAccess")]},
        ["2"],
        {"points": [point(5, "OAK ST", PLACEMENT="Site")]},
    ),
    "esn_boundary": (
        "tennessee",
        {"roads": OAK, "esn": [WEST | {"ESN": "101"}], "fire": [WHOLE]},
        [""],
        {"roads": OAK, "esn": ADA["esn"], "fire": [WHOLE]},
    ),
    "esn_agencies": (
        None,
        {"roads": OAK, "esn": [WHOLE | {"ESN": "101"}], "fire": [WEST, EAST]},
        [""],
        {"roads": OAK, "esn": ADA["esn"], "fire": [area(-100, -500, 210, 500, NAME="W"), EAST]},
    ),
    "boundary_island": (
        None,
        {"roads": OAK, "fire": [WHOLE, area(2000, 0, 2010, 10, NAME="ALL")]},
        [""],
        {"roads": [*OAK, block("ISLE RD", 10)], "fire": [WHOLE, area(2000, -50, 2200, 50, NAME="ALL")]},
    ),
    "outside_area": (
        "kentucky",
        {"roads": OAK[:2], "points": [point(5, "OAK ST"), point(105, "OAK ST")], "psap": [WEST]},
        ["2", "2"],
        {"roads": [road("LINE RD", line=((210, 0), (210, 300)))], "points": [point(100, "OAK ST")], "psap": [WEST]},
    ),
    "intersection_split": (
        None,
        {"roads": [OAK[0], road("ELM ST", line=((100, 0), (100, 200)))]},
        ["1"],
        {"roads": [*OAK, road("ELM ST", line=((200, 0), (200, 200)))]},
    ),
    "parity_sides": (
        None,
        {"roads": [OAK[0], road("OAK ST", (100, 198), (101, 199), ((200, 0), (400, 0))), OAK[2]]},
        ["2"],
        {"roads": OAK},
    ),
    "points_out_of_order": (
        None,
        {"roads": OAK, "points": houses((25, (150, 15)))},
        ["3"],
        {"roads": OAK, "points": houses((25, (20, 90)))},
    ),
    "fishbones_cross": (
        None,
        {"roads": OAK, "points": houses((1, (190, 14)))},
        ["1"],
        {"roads": OAK, "points": houses((25, (50, 300)))},
    ),
    "cutback": (
        None,
        {"roads": [road("OAK ST", line=((0, 0), (100, 0), (90, 1), (200, 9)))]},
        ["1"],
        {"roads": [road("OAK CIR", line=((0, 0), (100, 0), (100, 30), (0, 30)))]},
    ),
    "invalid_geometry": (
        None,
        {"roads": [OAK[0], road("OAK ST", line=((0, 0), (90, 90), (90, 0), (0, 90)))]},
        ["2"],
        {"roads": [road("OAK CIR", line=((0, 0), (90, 0), (90, 90), (0, 0)))]},
    ),
    "orphan_alias": (
        None,
        {"roads": OAK, "aliases": [{"ALIAS": "A", "STREET": "OAK ST"}, {"ALIAS": "B", "STREET": "GONE RD"}]},
        ["2"],
        {"roads": OAK, "aliases": [{"ALIAS": "A", "SEGID": "2"}]},
    ),
}
# What is said of the first finding in each case.
SENTENCES = {
    "required_layer": "The standard requires address points (SiteStructureAddressPoint), and there are none.",
    "field_format": "St_PreMod is longer than 15 characters: xxxxxxxxxxxxxxxx",
    "unique_id": "The ID RCL:1 is already used in Road centerlines.",
    "mandatory_value": "County_L is mandatory, but blank.",
    "domain": "St_PosTyp is 'St', which the standard does not allow. The nearest allowed values are Street, Streets, "
    "Street Way, Street Loop, Street Path; there are 368 more.",
    "id_form": "NGUID is 17, which is not in the standard's form. A right ID looks like "
    "urn:emergency:uid:gis:RCL:123:county911.example.gov.",
    "boundary_overlap": "It overlaps polygon 1 by 12.4 acres.",
    "boundary_coverage": "173.0 acres of the provisioning boundary has no polygon in this layer.",
    "boundary_gap": "There is a gap of 1.2 acres between polygons.",
    "duplicate_address": "5 OAK ST is also at point 1.",
    "point_outside": "The point is outside the provisioning boundary.",
    "full_address": "FULL_ADDR is '7 Oak St', but the parts make 5 OAK ST.",
    "point_zone": "Its ESN is 101, but it lies in 102.",
    "range_overlap": "The left range of OAK ST, 95-199 odd, overlaps 1-99 odd on the left of 1.",
    "road_outside": "653 ft of OAK ST is outside the provisioning boundary.",
    "road_crosses_boundary": "OAK ST crosses a boundary without a split: Fire boundaries.",
    "from_above_to": "The left range of OAK ST runs down, from 99 to 1.",
    "full_street_name": "FullStNm is 'Elm', but the parts make 'Oak'.",
    "line_direction": "OAK ST is drawn against its addresses: its FROM numbers belong at the other end.",
    "one_way": "The one-way value of OAK ST does not continue into 2, so traffic cannot pass.",
    "range_gap": "The left range of OAK ST ends at 99, but the next segment, 2, starts at 151.",
    "side_parity": "The left range of OAK ST is 1 to 98, but its parity field allows odd numbers.",
    "not_snapped": "ELM ST ends 3.3 ft from OAK ST (1) without meeting it.",
    "zero_in_range": "The right range of OAK ST is 0 to 98, with zero at one end only.",
    "range_prefix": "The left range of OAK ST runs from N1 to W99. With two prefixes it holds no number: "
    "split the segment where the prefix changes.",
    "road_zone": "The left and right ESN of OAK ST is 101, but the boundaries there say 102.",
    "legacy_agrees": "The legacy fields make OAK AVE, but the spelled-out fields make OAK STREET.",
    "dangle": "OAK ST has a loose end. If it is a dead end, set TopoExcept to DANGLE_EXCEPTION.",
    "segment_link": "5 OAK ST is held by the other side of its linked segment R1.",
    "stacked_border": "OAK ST and the stacked OAK ST (R1) both have a range on the same side.",
    "confusable_names": "ROW ST could be confused with ROE ST in the same community.",
    "stacked_centerlines": "79 ST is stacked on OAK ST (X_1), but they do not share a SEGID.",
    "punctuation": "NAME is 'O'NEIL', with banned punctuation: '",
    "hidden_characters": "NAME has a stray space, line break or other hidden character.",
    "esn_digits": "ESN_L is '1'; it must have exactly 3 digits.",
    "primary_address": "5 OAK ST has points for its units, but no primary point.",
    "unit_fields": "Unit is 'SUITE 4', but its type and value make 'SUITE 5'.",
    "dates": "It expires on or before the day it takes effect, so it is never in use.",
    "outer_boundary": "173.0 acres lies outside the PSAP boundary.",
    "access_point": "This is the access point of 5 OAK ST; submit only its structure point.",
    "esn_boundary": "173.0 acres lies outside the ESN areas.",
    "esn_agencies": "ESN 101 has two fire agencies: most of it is in EAST, but 74.1 acres is in WEST.",
    "boundary_island": "ALL has a detached piece of 1,076 sq ft with no road or address. It may be a stray.",
    "outside_area": "105 OAK ST is 33 ft outside the PSAP boundaries.",
    "intersection_split": "OAK ST is not split where it meets ELM ST (2).",
    "parity_sides": "OAK ST has its odd numbers on the right, but on the next block, 1, they are across the street.",
    "points_out_of_order": "25 OAK ST is out of order among its neighbors.",
    "fishbones_cross": "The line from 1 OAK ST to its place on the road crosses 7 others.",
    "cutback": "OAK ST doubles back on itself here.",
    "invalid_geometry": "The segment crosses itself.",
    "orphan_alias": "The alias B points to no active road.",
}


def checked(gis, *codes, **options):
    """Run just some of the checks."""
    return run_checks(gis, CheckOptions(**options), checks=[check for check in CHECKS if check.code in codes])


def outcome(gis, code, **options):
    report = checked(gis, code, **options)
    return report.checks.status.item(), report.findings.feature_id.tolist()


def messages(report):
    return worded_findings(report, report.findings).message.tolist()


def said(gis, code, **options):
    return messages(checked(gis, code, **options))
