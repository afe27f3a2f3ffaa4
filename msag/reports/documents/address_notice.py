"""The notice that tells a resident of a new address."""

from collections.abc import Sequence
from datetime import date
from pathlib import Path

import numpy as np

from geocoder.gis.kinds import SERVICES
from geocoder.gis.snapshot import Gis
from msag.assigning.postal import postal_at
from msag.assigning.register import Reservation
from msag.assigning.terms import Zone
from msag.orders.county import County
from msag.reports.assigning import address_text, zone_facts
from msag.writing.documents import Document
from msag.writing.pdf import write_letters

_POSTAL_TITLES = ("Postal community", "State", "ZIP code")
_ADVICE = (
    "This is the official 911 address of the structure at the position above. Use it exactly as it is written here.",
    "Post the number on the structure, where it can be read from the road by day and by night. If the structure "
    "cannot be seen from the road, post the number at the driveway too. Local rules may set its size.",
    "Give the address to your post office, your telephone company and your utilities, and keep this notice.",
    "If the driveway is moved, or anything here looks wrong, tell us before you use the address.",
    "In an emergency, call 911 and give this address.",
)


def write_notices(path: Path, gis: Gis, county: County, reserved: Sequence[Reservation], day: date) -> None:
    """Write a page for each address. The resident's name is left to be written by hand."""
    write_letters(path, [_notice(gis, county, each, day) for each in reserved])


def _notice(gis: Gis, county: County, reserved: Reservation, day: date) -> Document:
    x, y = gis.ground.metres(reserved.longitude, reserved.latitude)
    areas = gis.areas_at(np.array([x]), np.array([y]))
    postal = postal_at(gis, (x, y), reserved.address.street)
    agencies = {service: str(areas[service][0]) for service in SERVICES}
    zone = Zone(esn=reserved.esn or str(areas["esn"][0]), community=reserved.community, **agencies)
    facts = {
        "Issued to": "",
        **{title: value for title, value in zip(_POSTAL_TITLES, postal, strict=True) if value},
        **zone_facts(zone),
        "Position": f"{reserved.latitude:.6f}, {reserved.longitude:.6f}",
        "Date": f"{day:%B} {day.day}, {day.year}",
        "Issued by": ", ".join(filter(None, (county.agency, county.name))),
        "Questions": county.contact,
    }
    return Document(
        title=address_text(reserved.address),
        subtitle="Notice of your new 911 address",
        facts=facts,
        paragraphs=_ADVICE,
        signatures=["Addressing coordinator"],
    )
