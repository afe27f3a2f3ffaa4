import json

import pandas as pd

from tests.counties import ali_file, msag_file, write_lines


def objects(done):
    return [json.loads(line) for line in done.out.splitlines()]


def test_parse_prints_one_json_object_per_address(run):
    parsed = objects(run("parse --json", "5 n oak st", ""))
    assert [(each.get("Add_Number"), each.get("LSt_PreDir")) for each in parsed] == [(5, "N"), (None, None)]


def test_parse_reads_the_chosen_column_of_a_list(run, tmp_path):
    write_lines(tmp_path / "list.csv", "ADDRESS,WHERE", "1 Elm St,5 Oak St")
    lines = run("parse --input list.csv --field input.address=WHERE").out.splitlines()
    assert [line.split() for line in lines[:2]] == [["5", "Oak", "St"], ["Add_Number", "5"]]


def test_geocode_prints_one_json_object_per_address_and_finds_its_way_back(run, gis):
    found, missed = objects(run("geocode --gis county.gpkg --json", "5 Oak St", "5 Elm St"))
    assert (found["method"], found["esn"]) == ("point", "101")
    assert (missed["status"], missed["longitude"]) == ("unmatched", None)
    assert "5 OAK ST" in run(f"geocode --gis county.gpkg --reverse {found['latitude']},{found['longitude']}").out


def test_a_geocoded_list_is_printed_unless_it_is_written_and_its_tally_never_joins_the_rows(run, gis, tmp_path):
    write_lines(tmp_path / "list.csv", "ADDRESS", "5 Oak St", "5 Elm St")
    command = "geocode --gis county.gpkg --input list.csv"
    written = run(f"{command} --out found.csv")
    printed = run(command)
    assert pd.read_csv("found.csv").status.tolist() == ["matched", "unmatched"]
    assert printed.out.splitlines() == (tmp_path / "found.csv").read_text(encoding="utf-8-sig").splitlines()
    assert "1 matched" in written.out and written.out in printed.err
    assert [each["status"] for each in objects(run(f"{command} --json"))] == ["matched", "unmatched"]


def test_what_was_left_out_of_a_list_is_said_apart_from_its_rows(run, gis, tmp_path):
    write_lines(tmp_path / "list.csv", "TN,LNAME,ADDRESS", "5550000001,DOE,5 Oak St", "Total,1,")
    for command in ("parse", "geocode --gis county.gpkg"):
        done = run(f"{command} --input list.csv --json")
        assert len(objects(done)) == 1 and "DOE" not in done.out + done.err
        assert "totals: line 3." in done.err and "dropped: LNAME." in done.err


def test_a_street_that_the_msag_or_the_ali_has_is_no_typo_and_neither_is_overwritten(run, gis, tmp_path):
    msag_file(tmp_path, "OAKK ST,1,99,B")
    ali_file(tmp_path, "5,OAKK ST")
    options = ("", "--msag msag.csv", "--ali ali.csv")
    answers = [objects(run(f"geocode --gis county.gpkg --json {each}", "5 Oakk St"))[0] for each in options]
    assert [answer["status"] for answer in answers] == ["matched", "unmatched", "unmatched"]
    before = (tmp_path / "msag.csv").read_bytes()
    run("geocode --gis county.gpkg --msag msag.csv --out msag.csv", "5 Oak St", status=2)
    assert (tmp_path / "msag.csv").read_bytes() == before


def test_geocoding_our_own_results_reads_their_addresses_and_keeps_their_decisions(run, gis, tmp_path):
    write_lines(tmp_path / "list.csv", "Address,status", "45 Oak St,open", "7 Quarry Rd,open")
    run("geocode --gis county.gpkg --input list.csv --out a.csv")
    first = (tmp_path / "a.csv").read_text()
    assert run("geocode --gis county.gpkg --input a.csv").out == first
    marks = [",reviewed,corrected_address", ",,", ",corrected,5 Oak St"]
    write_lines(tmp_path / "b.csv", *map("".join, zip(first.splitlines(), marks, strict=True)))
    last = json.loads(run("geocode --gis county.gpkg --input b.csv --json").out.splitlines()[1])
    assert (last["matched_address"], last["reviewed"]) == ("5 OAK ST, ADA", "corrected")
    assert "matched_address" in run("geocode --gis county.gpkg --input a.csv --field input.address=matched_address").err


def test_a_position_is_written_where_it_was_given(run, gis, tmp_path):
    write_lines(tmp_path / "list.csv", "Lat,Lon", "36.301,-88.299")
    for way in ("--input list.csv", "--reverse 36.301,-88.299", "36.301,-88.299"):
        found = json.loads(run(f"geocode --gis county.gpkg --json {way}").out)
        assert (found["latitude"], found["longitude"], found["distance_ft"] > 300) == (36.301, -88.299, True)
