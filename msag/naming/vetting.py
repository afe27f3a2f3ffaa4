"""Vetting a list of names against the county's, and against each other."""

from collections.abc import Iterable, Iterator, Sequence

from geocoder.gis.former_names import FormerName
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Source
from msag.naming.conflicts import Conflict, Holder, Reservation, Rule, Vetted
from msag.naming.form import faults_of, lacks_type
from msag.naming.register import Register, Use
from parsing.addresses.street import standard_key
from parsing.columnar.progress import Progress, silent
from parsing.dates import us_day

_GRAVITY = {rule: place for place, rule in enumerate(Rule)}


def register_of(snapshot: Snapshot, renamed: Iterable[FormerName] = (), asked: Iterable[Use] = ()) -> Register:
    """File every name in use. The ALI's are left out: a name that only it has is most often a misspelling."""
    uses = list(_in_the_files(snapshot))
    uses += [Use(each.street, Holder.RENAMING, each.former) for each in renamed if not each.layer]
    known = {standard_key(use.name) for use in uses}
    return Register([*uses, *(use for use in asked if standard_key(use.name) not in known)])


def _in_the_files(snapshot: Snapshot) -> Iterator[Use]:
    gis = snapshot.gis
    for holder, features in ((Holder.ROADS, gis.segments), (Holder.POINTS, gis.address_points)):
        active = features[features.inactive == ""]
        yield from (Use(name, holder) for name in active.street.unique())
        yield from (Use(name, holder) for name in active.official.unique())
    if snapshot.has(Source.MSAG):
        yield from (Use(name, Holder.MSAG) for name in snapshot.records(Source.MSAG).street.unique())
    yield from (Use(name, Holder.INACTIVE) for name in gis.segments.street[gis.segments.inactive != ""].unique())
    aliases = gis.aliases.drop_duplicates("alias")
    yield from (Use(alias, Holder.ALIAS, street) for alias, street in zip(aliases.alias, aliases.street, strict=True))


def vet(names: Sequence[str], county: Register, progress: Progress = silent) -> list[Vetted]:
    """Give each name its verdict. One that the list repeats is taken from its second time on."""
    listed = Register(Use(name, Holder.LIST) for name in names)
    seen: set[str] = set()
    vetted = []
    for done, name in enumerate(names):
        progress("Vetting the names", done / len(names))
        key = standard_key(name)
        taken = county.used(name) or (listed.used(name) if key in seen else None)
        seen.add(key)
        conflicts = [Conflict(Rule.TAKEN, taken)] if taken else []
        conflicts += [*(listed.alike(name) | county.alike(name)).values(), *faults_of(name)]
        vetted.append(Vetted(name, tuple(sorted(conflicts, key=_order)), lacks_type(name)))
    return vetted


def with_reserved(names: Sequence[Vetted], reserved: Iterable[Reservation]) -> list[Vetted]:
    """Add the conflicts with reserved names. One of the list that has been reserved is named as reserved."""
    notes = {each: f"{us_day(each.day)}: {each.note}".removesuffix(": ") for each in reserved}
    kept = Register(Use(each.name, Holder.RESERVED, note) for each, note in notes.items())
    vetted = []
    for each in names:
        taken = kept.used(each.name)
        found = [*([Conflict(Rule.TAKEN, taken)] if taken else []), *kept.alike(each.name).values()]
        found += [conflict for conflict in each.conflicts if not _is_now_reserved(conflict, kept)]
        vetted.append(each._replace(conflicts=tuple(sorted(found, key=_order))))
    return vetted


def _is_now_reserved(conflict: Conflict, reserved: Register) -> bool:
    other = conflict.other
    return bool(other and Holder.LIST in other.holders and reserved.used(other.name))


def _order(conflict: Conflict) -> tuple[int, str]:
    return _GRAVITY[conflict.rule], conflict.other.name if conflict.other else ""
