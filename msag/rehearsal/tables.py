"""A rehearsal's tables. Those about telephones are on the ALI records' own index."""

from geocoder.network.index import Ranges
from msag.rehearsal.terms import Cause, Route, Validation, Verdict
from parsing.columnar import schema
from parsing.columnar.schema import DeclaredTable


class Entries(Ranges):
    """Address points or road sides, with their official addresses. One that takes no part has no street."""

    suffix = schema.text("A point's number suffix.")
    official = schema.text("The spelled-out street name.")
    civic = schema.text("What those with one official name and civic zone share.")
    municipality = schema.text("Its incorporated place.")
    locality = schema.text("Its unincorporated community.")
    postal = schema.text("Its postal community.")
    beside = schema.text("For a point in a layer without MSAG communities, that of the road beside it.")
    state = schema.text("Its state's code, if the layer has one.")
    validates = schema.flag("Whether an address may be validated on it.")


class Conversions(DeclaredTable):
    """What gives each record its official address."""

    point = schema.whole("The position of a point with its legacy address, or -1.")
    side = schema.whole("Without such a point, the position of a side that holds it, or -1.")
    rival = schema.whole("Another of the same kind that has it under another official address, or -1.")


class Found(Conversions):
    """What each official address is found on. For one that is not valid, the nearest thing to it."""

    official = schema.text("The spelled-out street name, if the address could be converted.")
    town = schema.text("The place that the official address names.")
    cause = schema.code(Cause, "Why it is not valid; blank if it is.")
    invalid_parts = schema.text("The `Part`s that fail.")
    namesakes = schema.text("For an unknown street, the GIS's streets that differ only in spelling, type or direction.")
    unchecked_parts = schema.text("The `Part`s of a valid address that the GIS had nothing to compare with.")
    group = schema.whole("If several points fit it equally, their number in `Spots`; else -1.")


class Spots(DeclaredTable):
    """Places at any of which a telephone may be."""

    group = schema.whole("What the places of one telephone share.")
    x = schema.decimal("Metres east.")
    y = schema.decimal("Metres north.")


class Places(DeclaredTable):
    x = schema.decimal("Metres east; NaN if it cannot be placed.")
    y = schema.decimal("Metres north.")
    group = schema.whole("The number in `Spots` of the other places at which it may be, or -1.")
    interpolated = schema.flag("Whether it was placed along a side.")


class Whereabouts(DeclaredTable):
    """Where each telephone lies among one service's polygons."""

    first_name = schema.whole("The position of the first name that has the place, or -1.")
    last_name = schema.whole("That of the last, which differs where polygons overlap.")
    unsettled = schema.flag("Whether another of the places at which it may be has another name.")
    interpolated = schema.flag("Whether it was placed along a side.")


class Shares(DeclaredTable):
    """How each ESN is divided among one service's agencies."""

    esn = schema.text("The ESN, as it is compared.")
    agency = schema.text("An agency that has some of it.")
    share = schema.decimal("How much, from 0 to 1.")
    doubt = schema.code(Cause, "Why it cannot be told what the ESN gives today; blank if it can.")


class Dispatches(DeclaredTable):
    """One service's answer for each telephone."""

    agency = schema.text("Whom the polygons give.")
    today = schema.text("Whom the ESN most likely gives; blank if there is no telling.")
    outside = schema.flag("Whether no polygon has the place.")
    differs = schema.flag("Whether the likeliest reading is that the agency changes.")
    doubt = schema.code(Cause, "Why that cannot be relied on; blank if it can.")


class Routes(DeclaredTable):
    """What becomes of each telephone."""

    validation = schema.code(Validation, "Whether its address validates.")
    route = schema.code(Route, "The likeliest reading of where its call goes.")
    verdict = schema.code(Verdict, "What can be said for sure.")
    cause = schema.code(Cause, "Why.")
    doubt = schema.code(Cause, "The first doubt about any of its agencies.")
    services = schema.text("Those that it has no route to, or else those that change or may.")
    esn = schema.text("Today's ESN.")
    esn_from_msag = schema.flag("Whether that is the MSAG's, since the record has none.")
    located_esn = schema.text("That of the ESN area that it lies in; without such areas, of its point or side.")
