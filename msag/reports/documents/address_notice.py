"""The notice that tells a resident of a new address."""

from collections.abc import Sequence
from datetime import date
from pathlib import Path

import numpy as np

from geocoder.gis.snapshot import Gis
from msag.assigning.postal import Postal, postal_at
from msag.assigning.register import Reservation
from msag.orders.county import County
from msag.reports.assigning import address_text, esn_text
from msag.writing.documents import Document
from msag.writing.pdf import write_letters
from parsing.dates import day_words

_AGENCIES = {"psap": "911 calls answered by", "law": "Law enforcement", "fire": "Fire", "ems": "Ambulance"}
_ASK_THE_POST_OFFICE = "Ask your post office for the {lacking} of your mailing address."
_ABOUT_THE_ESN = (
    "The ESN, or emergency service number, tells the 911 system which responders serve this address. "
    "It is not a number to dial, but your telephone company may ask for it."
)
_ADVICE = (
    "This is the official 911 address of the structure at the position above. Use it exactly as it is written here.",
    "Post the number on the structure, where it can be read from the road by day and by night. If the structure "
    "cannot be seen from the road, post the number at the driveway too. Local rules may set its size.",
    "Give the address to your post office, your telephone company and your utilities, and keep this notice.",
    "If the driveway is moved, or anything here looks wrong, tell us before you use the address.",
)
_IN_AN_EMERGENCY = "In an emergency, call 911 and give this address."


def write_notices(path: Path, gis: Gis, county: County, reserved: Sequence[Reservation], day: date) -> None:
    """Write a page for each address. The resident's name is left to be written by hand."""
    write_letters(path, [_notice(gis, county, each, day) for each in reserved])


def _notice(gis: Gis, county: County, reserved: Reservation, day: date) -> Document:
    x, y = gis.ground.metres(reserved.longitude, reserved.latitude)
    areas = gis.areas_at(np.array([x]), np.array([y]))
    postal = postal_at(gis, (x, y), reserved.address.street)
    esn = esn_text(reserved.esn or str(areas["esn"][0]))
    known = {
        "Mailing address": _mailing_line(address_text(reserved.address), postal),
        "911 community": "" if reserved.community == postal.postal else reserved.community,
        **{title: str(areas[service][0]) for service, title in _AGENCIES.items()},
        "Responder zone (ESN)": esn,
    }
    facts = {
        "Issued to": "",
        **{title: value for title, value in known.items() if value},
        "Latitude, longitude": f"{reserved.latitude:.6f}, {reserved.longitude:.6f}",
        "Date": day_words(day),
        "Issued by": ", ".join(filter(None, (county.agency, county.name))),
        "Questions": county.contact,
    }
    return Document(
        title=address_text(reserved.address),
        subtitle="Notice of your new 911 address",
        facts=facts,
        paragraphs=[*_ADVICE, *filter(None, [_what_to_ask(postal), esn and _ABOUT_THE_ESN]), _IN_AN_EMERGENCY],
        signatures=["Addressing coordinator"],
    )


def _mailing_line(address: str, postal: Postal) -> str:
    """The 911 community is often not the post office's, so it never stands in for that.

    >>> _mailing_line("12 OAK ST", Postal("ADA", "TN", "38242")), _mailing_line("12 OAK ST", Postal("", "TN"))
    ('12 OAK ST, ADA, TN 38242', '12 OAK ST, ______________, TN ________')
    """
    return f"{address}, {postal.postal or '_' * 14}, {postal.state or '_' * 4} {postal.zip or '_' * 8}"


def _what_to_ask(postal: Postal) -> str:
    lacking = [name for name, value in (("city", postal.postal), ("ZIP code", postal.zip)) if not value]
    return _ASK_THE_POST_OFFICE.format(lacking=" and ".join(lacking)) if lacking else ""
