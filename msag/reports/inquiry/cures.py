"""What is said beside "Not MSAG-valid"."""

from msag.compare.snapshot import Snapshot
from msag.compare.terms import Result
from msag.inquiry.readings import House
from msag.reports.crosschecks import msag_evidence
from msag.reports.values import zone_text
from msag.requests.items import Origin
from msag.requests.ledger import Followed
from parsing.columnar.frames import texts
from parsing.dates import us_day
from parsing.house_numbers import written_number

REFUSED = "Not MSAG-valid"
NO_MSAG = "Add the MSAG to see whether it is MSAG-valid."
NO_CURE = "No single fix makes it valid. If the address is right, write the change."


def validity_text(snapshot: Snapshot, house: House, result: Result, row: int) -> str:
    """Say why an address is valid; or, to stand under the heading `REFUSED`, which address is not, and why."""
    evidence = msag_evidence(snapshot, result, row, house.street, house.number, house.prefix)
    if result is Result.MATCH:
        return f"MSAG-valid: {evidence}."
    number = written_number(house.prefix, house.number, snapshot.gis.hyphen_digits) if house.high < 0 else ""
    zone = zone_text(texts([house.community]), texts([house.esn]))[0]
    return f"{number} {house.street}, {zone}".strip(", ") + f": {evidence}."


def fix_text(number: int, action: str, standing: str) -> str:
    return f"Fix {number} ({standing}) makes it valid: {action.rstrip('.')}."


def asked_text(followed: Followed) -> str:
    asked = followed.asked
    if followed.origin is Origin.REQUEST:
        request = f"Request {asked.number}, sent {us_day(asked.day)}"
        return f"{request}, makes it valid once it is done: {asked.action.rstrip('.')}."
    return f"Your change {asked.number}, not yet sent, makes it valid: {asked.action.rstrip('.')}."
