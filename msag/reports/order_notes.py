"""What an order says beside a request: the coordinator's note, and what its reader must know to carry it out."""

from geocoder.gis.profiles import built_in
from geocoder.gis.snapshot import Gis
from msag.changes.chains import undone
from msag.changes.edits import has_split
from msag.checks.cells import cells_under, is_blank, readable_headers
from msag.checks.links import NO_LINK
from msag.compare.terms import Source
from msag.requests.items import Item

_TAKES_BACK = "This takes back an earlier request. Where that has not been carried out, leave the value as it is."


def order_note(gis: Gis, item: Item) -> str:
    splits_roads = has_split(edit for edit in item.edits if edit.source is Source.ROADS)
    sentences = [item.note, _TAKES_BACK if undone(item.edits) else "", relinking(gis) if splits_roads else ""]
    return " ".join(filter(None, sentences))


def relinking(gis: Gis) -> str:
    """Say what a split leaves to be done to the points. Blank unless some point names its segment."""
    headers = " and ".join(_link_headers(gis))
    return headers and f"After the split, the GIS editor must update {headers} on the points along each new part."


def _link_headers(gis: Gis) -> list[str]:
    points = gis.points
    if not points:
        return []
    standards = filter(None, [points.schema, *built_in().values()])
    rules = (pair for each in standards for pair in each.fields_in(points.kind, readable_headers(points)).items())
    cells = {header: cells_under(points, header) for header, rule in rules if rule.role == "segment" or rule.links}
    return [header for header, own in cells.items() if not (is_blank(own) | own.str.upper().isin(NO_LINK)).all()]
