"""The county's details, as a project keeps them."""

import json
from dataclasses import asdict

from app.project.store import Project
from msag.orders.county import Carrier, County

_DOCUMENT = "county"


def county_of(project: Project) -> County:
    try:
        stored = json.loads(project.document(_DOCUMENT) or "{}")
        carriers = stored.get("carriers", ())
        return County(
            **{name: str(stored.get(name, "")) for name in ("name", "agency", "contact")},
            carriers=tuple(Carrier(str(name), str(contact), tuple(map(str, own))) for name, contact, own in carriers),
        )
    except (ValueError, TypeError, AttributeError) as error:
        raise project.database.damaged("its county's details cannot be read") from error


def keep_county(project: Project, county: County) -> None:
    project.keep_document(_DOCUMENT, json.dumps(asdict(county)).encode())
