"""All that is known of an address, a street, a telephone number, an ESN, a feature or a request."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd
import shapely

from geocoder.search.answers import Candidate
from geocoder.search.geocode import Geocoder
from msag.changes.edits import Field
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Comparison, Result, Source
from msag.inquiry.agencies import SLIVER, agencies_in
from msag.inquiry.misnamed import meaning
from msag.inquiry.neighbors import ali_records_at
from msag.inquiry.pending import Pending, drawn_in
from msag.inquiry.readings import Assigned, Feature, House, Place, Reading, Request, Street, Telephone, Unplaced, Zone
from msag.inquiry.rows import house_of, rows_of
from msag.reports.causes import cause_title
from msag.reports.ids import short_ids
from msag.reports.inquiry import pending as pending_words
from msag.reports.places import failure_places
from msag.reports.requests import STATUS_MEANINGS, request_records
from msag.reports.values import address_text, esn_text, msag_columns, range_text
from msag.reports.wording import COMPARISON_TITLES
from msag.requests.following import Sighting
from msag.run import Run
from parsing.columnar.frames import counted, per_value, phrase, texts
from parsing.dates import day_words
from parsing.house_numbers import written_number
from parsing.lengths import FOOT, feet

RANGES, MSAG_ROWS, FAILURES, RECORDS = "Ranges", "MSAG rows", "Failures", "Records"
ASSIGNED = "Assigned"
_MILE = 5280 * FOOT
_TOUCHING = 1.0  # meters
_MOST_NAMED = 12
_MOST_MARKED = 1000
_AGENCIES = {"psap": "PSAP", "law": "Law", "fire": "Fire", "ems": "EMS"}
_FAILURE_COLUMNS = ["comparison", "address", "phone", "cause", "suggestion", "fixes"]
_UNSURE = "It cannot be placed for certain."
Facts = list[tuple[str, object]]


@dataclass(frozen=True, kw_only=True)
class Sheet:
    sentence: str = ""
    facts: Facts = field(default_factory=list)
    lists: Mapping[str, pd.DataFrame] = field(default_factory=dict)
    """By their titles. That of `FAILURES` is indexed by the records' positions."""
    shapes: Sequence[shapely.Geometry | None] = ()
    place: Candidate | None = None
    """Where the geocoder is sure that its address is."""
    warning: str = ""


def _named(names: Iterable[str]) -> str:
    distinct = sorted(set(names) - {""})
    more = f" and {len(distinct) - _MOST_NAMED:,} more" if len(distinct) > _MOST_NAMED else ""
    return ", ".join(distinct[:_MOST_NAMED]) + more


def _length(shapes: np.ndarray) -> str:
    length = float(np.nansum(shapely.length(shapes)))
    return f"{feet(length)} feet" + (f" ({length / _MILE:,.1f} miles)" if length >= _MILE else "")


def _shares_text(shares: pd.Series) -> str:
    """
    >>> _shares_text(pd.Series({"Ada Fire": 0.99})), _shares_text(pd.Series({"Ada Fire": 0.7, "Bea Fire": 0.3}))
    ('Ada Fire', 'Ada Fire (70%), Bea Fire (30%)')
    """
    return ", ".join(str(name) if share >= 1 - SLIVER else f"{name} ({share:.0%})" for name, share in shares.items())


class Sheets:
    """``tables`` has each comparison's `record_table`."""

    def __init__(
        self,
        snapshot: Snapshot,
        geocoder: Geocoder,
        run: Run | None,
        tables: Mapping[Comparison, pd.DataFrame],
        pending: Pending,
    ) -> None:
        self._snapshot = snapshot
        self._gis = snapshot.gis
        self._digits = snapshot.gis.hyphen_digits
        self._geocoder = geocoder
        self._outcomes = run.outcomes if run else {}
        self._tables = tables
        self._pending = pending
        self._not_valid = run.crosschecks.ali_not_msag_valid if run else None

    def of(self, reading: Reading) -> Sheet:
        match reading:
            case Place(candidate) | Assigned(_, candidate, _):
                return self._house(house_of(self._snapshot, reading), candidate)
            case Unplaced(house):
                return self._house(house, None)
            case Street():
                return self._street(reading)
            case Telephone(row):
                return self._telephone(row)
            case Zone():
                return self._zone(reading)
            case Feature(layer, row):
                return self._feature(layer, row)
            case Request():
                return replace(_request(reading), shapes=self._asked_shapes(reading.followed.sightings))

    def _house(self, house: House | None, place: Candidate | None) -> Sheet:
        """An address may be valid as the GIS has it, and still be wrong in the ALI."""
        if not house:
            return Sheet(place=place)
        misnamed = meaning(self._outcomes.values(), Source.ALI, Street((house.street,)))
        records = ali_records_at(self._snapshot, house, misnamed)
        if records.empty:
            return Sheet(place=place)
        lists = self._failures_if_any({Source.ALI: records})
        invalid = [] if self._not_valid is None else self._not_valid.index.intersection(records.index).tolist()
        failing = records.loc[sorted({*invalid, *(row for each in lists.values() for row in each.index)})]
        return Sheet(place=place, lists=lists, warning=self._failing_text(failing, bool(invalid)))

    def _failing_text(self, records: pd.DataFrame, is_invalid: bool) -> str:
        if records.empty:
            return ""
        fail = "fails" if len(records) == 1 else "fail"
        written = "; ".join(address_text(records, self._digits).unique()[:_MOST_NAMED])
        refused = ", which the MSAG does not allow" if is_invalid and len(records) == 1 else ""
        return f"{counted(len(records), 'ALI record')} at this address {fail}. The ALI has {written}{refused}."

    def _asked_shapes(self, sightings: Sequence[Sighting]) -> list[shapely.Geometry | None]:
        """The features that a request inserts or alters; or for a carrier's records, their streets."""
        shapes: list[shapely.Geometry | None] = []
        streets: set[Street] = set()
        for sighting in sightings[:: len(sightings) // _MOST_MARKED + 1]:
            entry = sighting.entry
            if entry.source.is_carriers:
                named = (each for each in (entry.before, *entry.after) if each.get(Field.STREET))
                streets |= {Street((each[Field.STREET],), each.get(Field.COMMUNITY, "")) for each in named}
            else:
                shapes.append(
                    self._shape(entry.source, sighting.now.row) if sighting.now else drawn_in(self._gis, entry)
                )
        for street in sorted(streets)[:_MOST_NAMED] if not shapes else ():
            shapes += [*self._shapes(self._rows(street)), *(road.line for road in self._pending.on_street(street)[0])]
        return shapes

    def _shape(self, kind: str, row: int) -> shapely.Geometry | None:
        layer = self._gis.layers[kind]
        feature = layer.features.iloc[row]
        return shapely.Point(feature["x"], feature["y"]) if "x" in feature else layer.shapes[row]

    def _rows(self, about: Street | Zone) -> dict[Source, pd.DataFrame]:
        return {source: rows_of(self._snapshot, source, about) for source in Source}

    def _misnamed(self, street: Street, rows: Mapping[Source, pd.DataFrame]) -> dict[Source, pd.DataFrame]:
        """Return the failures that are taken to mean a street, and that are not among its own ``rows``."""
        found: dict[Source, pd.DataFrame] = {}
        for source in dict.fromkeys(name.source for name in self._outcomes):
            records = self._snapshot.points if source is Source.POINTS else self._snapshot.records(source)
            found[source] = records.loc[meaning(self._outcomes.values(), source, street).difference(rows[source].index)]
        return found

    def _street(self, street: Street) -> Sheet:
        rows = self._rows(street)
        misnamed = self._misnamed(street, rows)
        lines = self._lines(rows[Source.ROADS])
        aliases = self._gis.aliases
        is_mapped = bool(len(rows[Source.ROADS]) or len(rows[Source.POINTS]))
        roads, assigned = self._pending.on_street(street)
        towns = [name for each in rows.values() for name in each["community"].unique()]
        esns = [esn for each in rows.values() for esn in each["esn"].unique()]
        facts: Facts = [
            ("Extent", f"{_length(lines)}, in {counted(len(lines), 'segment')}" if len(lines) else ""),
            ("Numbers", self._span(rows[Source.ROADS]) or self._span(rows[Source.POINTS])),
            ("New ranges", pending_words.new_ranges(roads)),
            ("Communities", _named(towns + pending_words.side_values(roads, Field.COMMUNITY))),
            ("ESNs", _named(esn_text(texts(esns + pending_words.side_values(roads, Field.ESN))))),
            *self._counts(rows),
            ("Meets or crosses", _named(set(self._streets_touching(lines)) - set(street.spellings))),
            ("Also written", _named(street.spellings[1:])),
            ("Seems to be written", _named(name for each in misnamed.values() for name in each["street"].unique())),
            ("Aliases", _named(aliases.alias[aliases.street.isin(street.spellings)])),
        ]
        sentence = "" if is_mapped else "The MSAG or the ALI has this street, but the GIS does not."
        return Sheet(
            sentence=pending_words.new_road_text(roads, is_mapped) or sentence,
            facts=facts,
            lists=self._lists(rows, misnamed)
            | ({ASSIGNED: pending_words.assigned_table(assigned)} if assigned else {}),
            shapes=[*self._shapes(rows), *(road.line for road in roads)],
        )

    def _zone(self, zone: Zone) -> Sheet:
        rows = self._rows(zone)
        areas = self._gis.layers.get("zones")
        own = np.flatnonzero((areas.features["esn"] == zone.esn) & areas.active) if areas else np.empty(0, int)
        agencies = agencies_in(self._gis, areas.shapes[own] if areas else own, rows[Source.POINTS])
        facts: Facts = [(_AGENCIES[service], _shares_text(shares)) for service, shares in agencies.items()]
        facts += [
            ("Communities", _named(name for each in rows.values() for name in each["community"].unique())),
            ("Streets", f"{pd.concat([rows[Source.ROADS], rows[Source.POINTS]])['street'].nunique():,} in the GIS"),
            *self._counts(rows),
        ]
        return Sheet(
            sentence="No ESN area has this ESN." if areas and not len(own) else "",
            facts=facts,
            lists=self._lists(rows, {}),
            shapes=areas.shapes[own].tolist() if areas and len(own) else self._shapes(rows),
        )

    def _telephone(self, row: int) -> Sheet:
        """Only what is compared is shown, so nothing of the subscriber's can be."""
        records = self._snapshot.extracts[Source.ALI].records.iloc[[row]]
        record = records.iloc[0]
        address = phrase(range_text(records, self._digits), records.suffix, records.street).iloc[0]
        answer = self._geocoder.locate(f"{address}, {record['community']}".rstrip(", "))
        place = None if record["problem"] else answer.best
        shapes, whereabouts = ([], place.matched_address) if place else self._likely_place(row)
        facts: Facts = [
            ("Address", address),
            ("Community", record["community"]),
            ("ESN in the ALI", record["esn_written"]),
            *self._results(Source.ALI, row),
            ("Source", f"{record['file']}, line {record['line']}"),
            ("In the GIS", whereabouts),
        ]
        return Sheet(facts=facts, lists=self._failures_if_any({Source.ALI: records}), shapes=shapes, place=place)

    def _likely_place(self, row: int) -> tuple[list[shapely.Geometry | None], str]:
        """Return where the map of failures has an ALI record, and what to say of that."""
        for outcome in (each for name, each in self._outcomes.items() if name.source is Source.ALI):
            if row in outcome.open_failures.index and row in (places := failure_places(outcome).dropna()).index:
                street = outcome.failures.meant[row]
                mark = shapely.Point(places.x[row], places.y[row])
                return [mark], f"{_UNSURE} The map marks the likeliest place, on {street}."
        return [], _UNSURE

    def _feature(self, kind: str, row: int) -> Sheet:
        layer = self._gis.layers[kind]
        feature = layer.features.iloc[row]
        facts: Facts = [("Layer", kind), ("ID", feature["id"]), ("Left out as", feature["inactive"])]
        shapes = [self._shape(kind, row)]
        if kind == Source.POINTS:
            point = self._snapshot.points.iloc[[row]]
            facts = [("Address", address_text(point, self._digits).iloc[0]), ("Unit", feature["unit"]), *facts]
            facts += self._results(Source.POINTS, row)
            return Sheet(facts=facts, lists=self._failures_if_any({Source.POINTS: point}), shapes=shapes)
        if kind == Source.ROADS:
            sides = self._gis.sides[self._gis.sides.segment == row]
            facts = [("Street", feature["street"]), ("Length", _length(layer.shapes[[row]])), *facts]
            return Sheet(facts=facts, lists={RANGES: self._ranges(sides)}, shapes=shapes)
        return Sheet(facts=[("Name", feature.get("name")), ("ESN", feature.get("esn")), *facts], shapes=shapes)

    def _results(self, source: Source, row: int) -> Facts:
        own = ((name, table.iloc[row]) for name, table in self._tables.items() if name.source is source)
        return [
            (COMPARISON_TITLES[name], "Matches" if each["result"] == Result.MATCH else each["explanation"])
            for name, each in own
        ]

    def _lines(self, sides: pd.DataFrame) -> np.ndarray:
        return self._gis.centerlines.shapes[sides["segment"].unique()]

    def _shapes(self, rows: Mapping[Source, pd.DataFrame]) -> list[shapely.Geometry | None]:
        lines = self._lines(rows[Source.ROADS])
        shapes = lines if len(lines) else shapely.points(rows[Source.POINTS][["x", "y"]].dropna().to_numpy())
        return shapes[:: len(shapes) // _MOST_MARKED + 1].tolist()

    def _streets_touching(self, lines: np.ndarray) -> list[str]:
        if not (self._gis.roads and len(lines)):
            return []
        touching = np.unique(self._gis.centerlines.tree.query(lines, "dwithin", _TOUCHING)[1])
        return self._gis.segments.street.take(touching[self._gis.roads.active[touching]]).tolist()

    def _span(self, ranges: pd.DataFrame) -> str:
        ends = ranges[ranges["high"] > 0].groupby("prefix").agg(low=("low", "min"), high=("high", "max"))
        return ", ".join(
            " to ".join(written_number(prefix, number, self._digits) for number in dict.fromkeys((low, high)))
            for prefix, low, high in ends.itertuples()
        )

    def _counts(self, rows: Mapping[Source, pd.DataFrame]) -> Facts:
        titles = {Source.POINTS: "Address points", Source.ALI: "ALI records"}
        return [(title, f"{len(rows[source]):,}") for source, title in titles.items() if self._snapshot.has(source)]

    def _lists(
        self, rows: Mapping[Source, pd.DataFrame], misnamed: Mapping[Source, pd.DataFrame]
    ) -> dict[str, pd.DataFrame]:
        lists = {}
        if self._snapshot.has(Source.ROADS):
            lists[RANGES] = self._ranges(rows[Source.ROADS])
        if self._snapshot.has(Source.MSAG):
            msag = rows[Source.MSAG].sort_values(["street", "prefix", "low"])
            lists[MSAG_ROWS] = msag_columns(msag, self._digits).assign(file=msag["file"], line=msag["line"])
        together = {source: pd.concat([rows[source], each]) for source, each in misnamed.items()}
        return lists | ({FAILURES: self._failures({**rows, **together})} if self._outcomes else {})

    def _ranges(self, sides: pd.DataFrame) -> pd.DataFrame:
        sides = sides.assign(is_blank=sides["high"] < 0).sort_values(["is_blank", "street", "prefix", "low"])
        return sides[["street"]].assign(
            range=range_text(sides, self._digits).replace("", "none"),
            side=sides["hand"],
            community=sides["community"],
            esn=esn_text(sides["esn"]),
            segment=short_ids(sides["id"]),
        )

    def _failures_if_any(self, rows: Mapping[Source, pd.DataFrame]) -> dict[str, pd.DataFrame]:
        failures = self._failures(rows)
        return {FAILURES: failures} if len(failures) else {}

    def _failures(self, rows: Mapping[Source, pd.DataFrame]) -> pd.DataFrame:
        """Those that count against a rate."""
        parts = []
        for name, outcome in self._outcomes.items():
            if name.source in rows:
                records = rows[name.source][rows[name.source].index.isin(outcome.open_failures.index)]
                table = self._tables[name].loc[records.index]
                listed = table.assign(comparison=name.value, address=address_text(records, self._digits))
                parts.append(listed.reindex(columns=_FAILURE_COLUMNS, fill_value=""))
        failures = pd.concat(parts) if parts else pd.DataFrame(columns=_FAILURE_COLUMNS, dtype="str")
        return failures.assign(cause=per_value(failures["cause"], cause_title))


def _request(request: Request) -> Sheet:
    followed = request.followed
    asked = followed.asked
    facts: Facts = [
        ("Status", f"{followed.status.capitalize()}: {STATUS_MEANINGS[followed.status]}"),
        ("Sent", day_words(asked.day)),
        ("Who fixes", asked.owner.value),
        ("Note", asked.note),
        ("Closed because", asked.closed),
    ]
    return Sheet(sentence=asked.action, facts=facts, lists={RECORDS: request_records(followed)})
