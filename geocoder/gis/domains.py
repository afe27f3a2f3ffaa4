"""Domains: finding them in a file, and telling a mere code from a value."""

import re
import sqlite3
from collections.abc import Mapping
from contextlib import closing
from dataclasses import dataclass, replace
from pathlib import Path
from xml.etree import ElementTree

import pyarrow as pa
import pyarrow.compute as pc
import pyogrio.raw

from geocoder.gis import profiles, vetting
from parsing import text
from parsing.addresses import vocabulary
from parsing.columnar.frames import arrow
from parsing.recognition.roles import name_rank

_MOST = 0.6  # of a domain's entries decide what it is; the rest may be "Other" and "Unknown"
_LONGEST_SHORTHAND = 4  # letters; a longer code for a community is its name
_NUMBER_ROLES = ("esn", "esn_left", "esn_right", "zip", "number")
_NAME_ROLES = ("community", "community_left", "community_right", "street")
_NOTHING = re.compile(r"\W*(none|null|blank|n/?a|not applicable|no (direction(al)?|prefix|suffix|type))?\W*", re.I)
_GEOPACKAGE_CODES = """
    SELECT constraint_name, value, coalesce(description, value) FROM gpkg_data_column_constraints
    WHERE constraint_type = 'enum' AND value IS NOT NULL
"""
_GEOPACKAGE_RANGES = """
    SELECT constraint_name, min, max FROM gpkg_data_column_constraints
    WHERE constraint_type = 'range' AND min_is_inclusive AND max_is_inclusive
"""
Descriptions = Mapping[str, str]
"""By code."""


@dataclass(frozen=True)
class Domain:
    """The codes that one field may hold, or the range of its numbers."""

    name: str
    descriptions: Descriptions
    bounds: tuple[float, float] | None = None
    is_decoded: bool = False
    """Whether the descriptions are the values (1 for N), and not remarks on them (ST for Street)."""

    def in_field(self, header: str) -> "Domain":
        """
        >>> [Domain("d", codes).in_field("PREDIR").is_decoded for codes in ({"1": "N"}, {"N": "North"})]
        [True, False]
        """
        return replace(self, is_decoded=bool(self.descriptions) and _are_mere_codes(header, self.descriptions))

    def meanings(self) -> dict[str, str]:
        return {code: _meaning(code, description) for code, description in self.descriptions.items()}

    def decoded(self, codes: pa.ChunkedArray) -> pa.ChunkedArray:
        """Return a column's meanings. A code that the domain lacks stands for itself."""
        meanings = self.meanings()
        written = arrow(codes)
        positions = pc.index_in(pc.utf8_trim_whitespace(written), pa.array(list(meanings), written.type))
        return pa.chunked_array([pc.coalesce(pa.array(list(meanings.values()), written.type).take(positions), written)])

    def code_for(self, value: str) -> str | None:
        wanted = text.clean(value)
        return next((code for code, meaning in self.meanings().items() if text.clean(meaning) == wanted), None)

    def extended(self, value: str, stored: pa.ChunkedArray) -> "Domain":
        """Return the domain with a new code for a value, which no cell of ``stored`` holds yet."""
        used = {*self.descriptions, *arrow(stored).unique().to_pylist()}
        code = max((int(each) for each in used if each.isdecimal()), default=0) + 1
        return replace(self, descriptions={**self.descriptions, str(code): value})


def _meaning(code: str, description: str) -> str:
    bare = re.sub(rf"^{re.escape(code)}\s*[-:=]\s+", "", description.strip())  # as in "1 - North"
    return "" if _NOTHING.fullmatch(bare) else bare


def _mostly(votes: list[bool]) -> bool:
    return bool(votes) and sum(votes) >= _MOST * len(votes)


def _is_named_for(header: str, roles: tuple[str, ...]) -> bool:
    return any(name_rank(role, header) is not None for role in roles)


def _are_mere_codes(header: str, descriptions: Descriptions) -> bool:
    pairs = [(text.clean(code), text.clean(_meaning(code, description))) for code, description in descriptions.items()]
    pairs = [(code, meaning) for code, meaning in pairs if meaning]
    if _mostly([code in meaning.split() for code, meaning in pairs]) or _are_a_standards_codes(header, descriptions):
        return False
    if _mostly([code.removeprefix("-").isdecimal() for code, _ in pairs]):
        # An ESN's description names its agencies.
        return not _is_named_for(header, _NUMBER_ROLES) or _mostly([meaning.isdecimal() for _, meaning in pairs])
    if _mostly([_is_street_word(meaning) for _, meaning in pairs]):
        return not _mostly([_is_street_word(code) for code, _ in pairs])
    return _is_named_for(header, _NAME_ROLES) and all(len(code) <= _LONGEST_SHORTHAND for code, _ in pairs)


def _is_street_word(word: str) -> bool:
    return word in vocabulary.TYPES or word in vocabulary.DIRECTIONALS


def _are_a_standards_codes(header: str, descriptions: Descriptions) -> bool:
    """Say whether a standard asks for these very codes in a field of this name."""
    listed = (
        profile.domains.get(rule.domain)
        for profile in profiles.built_in().values()
        for layer in profile.layers.values()
        for name, rule in layer.fields.items()
        if rule.domain and profiles.find_field(name, [header])
    )
    return any(isinstance(codes, list) and _mostly([code in codes for code in descriptions]) for codes in listed)


def domains_in(dataset: Path) -> dict[str, Domain]:
    """Return a geodatabase's or GeoPackage's domains, by name."""
    domains = _in_geodatabase(dataset) if dataset.is_dir() else _in_geopackage(dataset)
    return {domain.name: domain for domain in domains if domain.descriptions or domain.bounds}


def bounds_of(least: object, most: object) -> tuple[float, float] | None:
    """A range of dates has none."""
    try:
        return float(str(least)), float(str(most))
    except ValueError:
        return None


def _in_geodatabase(folder: Path) -> list[Domain]:
    items = pyogrio.raw.read_arrow(str(folder), layer="GDB_Items", columns=["Definition"], LIST_ALL_TABLES="YES")[1]
    definitions = [each for each in items["Definition"].drop_null().to_pylist() if "<DomainName>" in each]
    return [
        Domain(
            root.findtext("DomainName", ""),
            {entry.findtext("Code", "").strip(): entry.findtext("Name", "") for entry in root.iter("CodedValue")},
            bounds_of(root.findtext("MinValue"), root.findtext("MaxValue")),
        )
        for root in map(ElementTree.fromstring, definitions)
    ]


def _in_geopackage(path: Path) -> list[Domain]:
    coded: dict[str, dict[str, str]] = {}
    with closing(sqlite3.connect(vetting.read_only_address(path), uri=True)) as database:
        for name, code, description in database.execute(_GEOPACKAGE_CODES):
            coded.setdefault(name, {})[str(code).strip()] = str(description)
        ranges = [Domain(name, {}, bounds_of(*bounds)) for name, *bounds in database.execute(_GEOPACKAGE_RANGES)]
    return [*ranges, *(Domain(name, descriptions) for name, descriptions in coded.items())]
