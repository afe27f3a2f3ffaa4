"""The ``assign`` command. It proposes, and changes nothing."""

import json
import math
from argparse import Namespace

from app.cli.options import inputs_of, project_of, read_gis_aloud
from app.session import sending
from app.session.assigning import distance_rule, reservations_of
from geocoder.gis.snapshot import Gis
from msag.assigning.assign import assign_row
from msag.assigning.register import Register
from msag.assigning.terms import Doubt, Lot, Place, Proposal, Reason, Wish
from msag.compare.snapshot import with_extracts
from msag.reports import assigning as words
from parsing.addresses.coordinates import parse_coordinates
from parsing.errors import InputError


def assign(options: Namespace) -> None:
    if len(options.at) > 1 and (options.driveway or options.number):
        raise InputError("--driveway and --number are for one structure. Give --at once.")
    positions = [parse_coordinates(each) for each in options.at]
    entrance = parse_coordinates(options.driveway) if options.driveway else None
    with project_of(options) as project:
        inputs = inputs_of(options, project)
        gis = read_gis_aloud(inputs.gis, [*inputs.ali, *inputs.msag])
        snapshot = with_extracts(gis, inputs)
        register = Register.of(snapshot, sending.ledger_of(snapshot, project).chosen([]), reservations_of(project))
        per_mile = distance_rule(project) if options.per_mile is None else round(options.per_mile)
    driveway = _place(gis, entrance) if entrance else None
    lots = [Lot(_place(gis, position), driveway) for position in positions]
    wish = Wish(options.street or "", options.number or "", per_mile)
    for proposal in assign_row(register, lots, wish):
        print(json.dumps(words.as_json(proposal)) if options.json else _described(proposal))


def _place(gis: Gis, position: tuple[float, float]) -> Place:
    place = gis.ground.metres(*position)
    if not all(map(math.isfinite, place)):
        raise InputError(f"{position[1]}, {position[0]} is nowhere near this GIS. Give the latitude first.")
    return place


def _described(proposal: Proposal) -> str:
    lines = [f"{name}: {value}" for name, value in words.zone_facts(proposal.zone).items()]
    lines += [f"Check: {doubt}" for doubt in words.sentences(proposal.notes, Doubt)]
    lines += words.sentences(proposal.notes, Reason)
    lines += [f"Or: {words.address_text(address)}" for address in proposal.alternatives]
    return "\n  ".join([words.headline(proposal), *lines])
