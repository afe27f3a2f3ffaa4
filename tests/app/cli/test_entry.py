import pytest

from app.cli import addresses
from tests.counties import ali_file, msag_file


def failing_with(error):
    def crash(options):
        raise error

    return crash


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("sync --ali ali.csv", "No GIS was given"),
        ("sync --gis county.gpkg --ali nowhere.csv", "does not exist"),
        ("sync --gis county.gpkg --ali msag.csv", "swapped"),
        ("sync --gis county.gpkg --ali ali.csv --ali ali.csv", "listed twice"),
        ("sync --gis county.gpkg --ali ali.csv --field ali.esn=NOPE", "no column 'NOPE'"),
        ("sync --gis county.gpkg --ali ali.csv --field esn", "LAYER.ROLE=COLUMN"),
        ("sync --gis county.gpkg --ali ali.csv --out ali.csv", "must end in .xlsx"),
        ("sync --gis county.gpkg --ali ali.csv --apply some", "--apply takes"),
        ("sync --gis county.gpkg --fail-under 101", "not a number from 0 to 100"),
        ("sync --gis county.gpkg --profile ohio", "no profile 'ohio'"),
        ("sync --roads county.gpkg", "nothing to compare"),
        ("sync --project ali.csv", "not an MSAG Sync project"),
        ("geocode --gis county.gpkg --input ali.csv --out ali.csv", "one of the inputs"),
        ("geocode --gis county.gpkg --reverse nowhere", "not a position"),
        ("build-msag --gis county.gpkg --msag msag.csv --out msag.csv", "one of the inputs"),
        ("build-msag --gis county.gpkg --out new.csv --changes changes.csv", "Give that as --msag"),
        ("check --gis county.gpkg --tolerance wiggle=3", "no tolerance 'wiggle'"),
        ("check --gis county.gpkg --export county.gpkg", "one of the inputs"),
        ("parse", "Give addresses"),
        ("parse " + "x" * 301, "longer than the limit"),
        ("synk", "invalid choice"),
    ],
)
def test_bad_input_gets_a_message_and_status_two(run, gis, tmp_path, arguments, message):
    ali_file(tmp_path, "5,OAK ST")
    msag_file(tmp_path, "OAK ST,1,99,B")
    done = run(arguments, status=2)
    assert done.out == ""
    assert message in done.err and "Traceback" not in done.err


def test_an_unexpected_fault_is_logged_without_the_record_it_quotes(run, tmp_path, monkeypatch):
    monkeypatch.setattr(addresses, "parse", failing_with(ValueError("5550000001 JO DOE")))
    err = run("parse x", status=3).err
    log = (tmp_path / "home" / "errors.log").read_text(encoding="utf-8")
    assert "ValueError" in log and "in crash" in log
    assert "DOE" not in log + err


def test_an_interruption_gets_status_130(run, monkeypatch):
    monkeypatch.setattr(addresses, "parse", failing_with(KeyboardInterrupt()))
    assert run("parse x", status=130).err.startswith("Stopped.")
