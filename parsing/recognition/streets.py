"""Choosing how a table gives its street names.

Each column that could hold a name is completed with its parts, which makes a reading. Readings compete as wholes.
"""

from dataclasses import dataclass, field

from parsing.addresses import vocabulary as v
from parsing.recognition import values
from parsing.recognition.columns import Reason
from parsing.recognition.evidence import (
    FITTING_SHARE,
    TELLING_SHARE,
    TOO_CLOSE,
    Evidence,
    confirms,
    reason_for,
    refutes,
    share_of,
)
from parsing.recognition.parts import SLOTS, PartFinder, Parts
from parsing.recognition.roles import EXACT, HINT, NAME_FORMS, clue, is_of_another_address, is_of_the_site, name_rank
from parsing.recognition.values import Words, words
from parsing.recognition.written import is_spelled_out, joined_names, street_in

_OTHERS_WEIGHT = 5.0  # the other inputs know these streets: more than any header is worth
_OWN_WEIGHT = 2.0  # another reading of the table gives the same names
_COMPLETE_WEIGHT = 2.0  # the names have types
_FILLED_WEIGHT = 3.0
_BESIDE_TYPE = 0.5
_OF_THE_SITE = 0.5
_CONTRARY_SHARE = 0.1  # of rows; two columns that differ this often are not one with some slips
_AGAINST = -4.0  # the header speaks of something else
_HALF = 0.5
_LACKING_SHARE = 0.02  # of rows; whole names that say more this often show that a part has no column
_NAME_ROLES = ("street", "full_street", "address")
_MOST_READINGS = 12


@dataclass
class Reading:
    """One way to get each row's street from a table."""

    header: str
    is_address: bool
    clue: float
    parts: Parts = field(default_factory=lambda: Parts({}, [], set()))
    written: list[str] = field(default_factory=list)
    """The name in each probed row."""
    known: float | None = None
    """The share of them that the other inputs know."""
    score: float = 0.0

    @property
    def names(self) -> list[Words]:
        return [words(name) for name in self.written]

    @property
    def complete(self) -> float:
        return share_of(values.is_whole_street(name) for name in self.written if name) or 0.0

    def agreement(self, other: "Reading") -> float | None:
        """Return the share of rows where both give one street, though one may say more of it."""
        pairs = [(set(one), set(two)) for one, two in zip(self.names, other.names, strict=True) if one and two]
        return share_of(one <= two or two <= one for one, two in pairs)


def choose_street(evidence: Evidence) -> None:
    """Choose the name columns, or complete those that the user or a standard chose."""
    wholes = _wholes(evidence)
    for form in (*NAME_FORMS, ""):
        if form + "street" in evidence.columns:
            _complete(evidence, form, wholes)
    given = [header for role, header in evidence.columns.chosen.items() if role.endswith(("street", "address"))]
    readings = _readings(evidence, wholes, named_only=bool(given))
    if given:
        _choose_fallbacks(evidence, readings)
    elif readings:
        _choose_best(evidence, readings)


def _wholes(evidence: Evidence) -> list[str]:
    """Return the columns of whole names and whole addresses, against which parts can be tested."""
    share = evidence.contents.share
    own = (header for header in evidence.contents.sample.columns if not is_of_another_address(header))
    tests = (values.is_whole_street, values.is_numbered_address)
    return [header for header in own if any(share(header, test) >= FITTING_SHARE for test in tests)]


def _complete(evidence: Evidence, form: str, wholes: list[str]) -> None:
    """A standard's own field is trusted even when it is empty, unless another column proves to hold the part."""
    columns = evidence.columns
    finder = PartFinder(evidence, columns.chosen[form + "street"], wholes)
    for slot in SLOTS:
        header = columns.chosen.get(form + slot.role)
        if header and not form and finder.is_in_the_name(slot.role, header):
            columns.drop(slot.role)
            evidence.explained.add(header)
    given = [columns.chosen[form + slot.role] for slot in SLOTS if form + slot.role in columns]
    parts = finder.find([slot for slot in SLOTS if evidence.wants(form + slot.role)], given)
    placed = {
        role: option
        for role, option in parts.placed.items()
        if form + role not in evidence.empty_roles or option.score > EXACT + 2 * HINT
    }
    _place(evidence, form, parts._replace(placed=placed))


def _place(evidence: Evidence, form: str, parts: Parts) -> None:
    for role, option in parts.placed.items():
        evidence.columns.choose(form + role, option.header, option.reason)
    for role, first, second in parts.rivals:
        evidence.columns.ask(form + role, first, second)
    if parts.either_end:
        evidence.columns.ask_which_end(parts.either_end)
    evidence.explained |= parts.explained


def _readings(evidence: Evidence, wholes: list[str], named_only: bool) -> list[Reading]:
    """Return the readings that have something to show for themselves, the best first."""
    bare = [reading for header in evidence.free() if (reading := _bare_reading(evidence, header))]
    hopeful = [each for each in bare if each.clue > HINT or (not named_only and _has_promise(evidence, each, wholes))]
    readings = sorted(hopeful, key=lambda each: -each.clue)[:_MOST_READINGS]
    for reading in readings:
        _read(evidence, reading, wholes)
    for reading in readings:
        reading.score = _score(evidence, reading, readings)
    credible = [reading for reading in readings if _is_credible(evidence, reading, readings)]
    return sorted(credible, key=lambda reading: -reading.score)


def _bare_reading(evidence: Evidence, header: str) -> Reading | None:
    is_address = _holds_addresses(evidence, header)
    own_role, other_role = ("address", "street") if is_address else ("street", "address")
    if not any(evidence.wants(role) for role in (("address",) if is_address else ("street", "full_street"))):
        return None
    borrowed = clue(other_role, header) / 2  # an ADDRESS may lack its number, and a STREET may have one
    worth = max(clue(own_role, header), clue("full_street", header), borrowed)
    if not is_address and not _could_be_names(evidence, header, worth):
        return None
    if is_of_another_address(header) or (worth <= HINT and evidence.is_named_otherwise(header, *_NAME_ROLES)):
        worth = _AGAINST
    return Reading(header, is_address, worth)


def _holds_addresses(evidence: Evidence, header: str) -> bool:
    share = evidence.contents.share
    is_named = name_rank("address", header) is not None
    if evidence.contents.sample.empty or share(header, values.is_numbered_address) >= _HALF:
        return is_named or not evidence.contents.sample.empty
    if not is_named or evidence.columns.kind != "input" or _has_number_column(evidence):
        return False
    test = values.has_letter if clue("address", header) == EXACT else values.is_address  # a list may be all landmarks
    return share(header, test) >= FITTING_SHARE


def _has_number_column(evidence: Evidence) -> bool:
    named = (header for header in evidence.free() if clue("number", header) == EXACT)
    return "number" in evidence.columns or any(evidence.fits("number", header) for header in named)


def _could_be_names(evidence: Evidence, header: str, worth: float) -> bool:
    """Some counties' streets are bare numbers, but only an exact header can say so."""
    share = evidence.contents.share
    if evidence.contents.sample.empty:
        return worth > HINT
    if any(share(header, test) >= TELLING_SHARE for test in (values.is_common_type, values.is_state)):
        return False
    if worth == EXACT and not header.lower().endswith("stree"):  # a shapefile's SITUSSTREE may be any part
        return share(header, values.has_letter) > 0 or _has_number_column(evidence)
    return share(header, values.has_letter) >= _HALF and share(header, values.is_direction) < TELLING_SHARE


def _has_promise(evidence: Evidence, reading: Reading, wholes: list[str]) -> bool:
    """Say whether a column that its header does not recommend is worth completing."""
    if reading.is_address or reading.clue > 0 or reading.header in wholes or _is_before_a_type(evidence, reading):
        return True
    contents = evidence.contents
    names = [(row, words(name)) for row in contents.rows if (name := contents.values(reading.header)[row])]

    def is_seen(row: int, name: Words) -> bool:
        in_own = any(set(name) <= set(words(contents.values(header)[row])) for header in wholes)
        return in_own or bool(evidence.witnesses.around(name))

    return (share_of(is_seen(row, name) for row, name in names) or 0) >= _HALF


def _is_before_a_type(evidence: Evidence, reading: Reading) -> bool:
    later = evidence.columns.headers[evidence.columns.headers.index(reading.header) + 1 :]
    following = next((header for header in later if evidence.contents.counts(header)), None)
    return following is not None and evidence.contents.share(following, values.is_common_type) >= FITTING_SHARE


def _read(evidence: Evidence, reading: Reading, wholes: list[str]) -> None:
    contents = evidence.contents
    if reading.is_address:
        reading.written = [street_in(contents.values(reading.header)[row]) for row in contents.rows]
    else:
        given = {slot.role: evidence.columns.chosen[slot.role] for slot in SLOTS if slot.role in evidence.columns}
        finder = PartFinder(evidence, reading.header, wholes)
        reading.parts = finder.find([slot for slot in SLOTS if evidence.wants(slot.role)], list(given.values()))
        given = {role: header for role, header in given.items() if not finder.is_in_the_name(role, header)}
        headers = given | {role: option.header for role, option in reading.parts.placed.items()}
        reading.written = joined_names(contents, reading.header, headers, contents.rows)
    streets = evidence.witnesses.streets
    reading.known = share_of(name in streets for name in reading.names if name) if streets else None


def _corroboration(reading: Reading, readings: list[Reading]) -> float | None:
    others = (other for other in readings if other is not reading and other.clue > _AGAINST)
    return max((reading.agreement(other) or 0 for other in others), default=None)


def _score(evidence: Evidence, reading: Reading, readings: list[Reading]) -> float:
    return (
        reading.clue
        + _OTHERS_WEIGHT * (reading.known or 0)
        + _OWN_WEIGHT * confirms(_corroboration(reading, readings))
        + _COMPLETE_WEIGHT * reading.complete
        + _FILLED_WEIGHT * evidence.contents.filled(reading.header)
        + _OF_THE_SITE * is_of_the_site(reading.header)
        + _BESIDE_TYPE * (not reading.is_address and _is_before_a_type(evidence, reading))
    )


def _is_credible(evidence: Evidence, reading: Reading, readings: list[Reading]) -> bool:
    """Any text makes a street's name if a type is put after it, so completeness alone proves nothing of parts."""
    if reading.clue > HINT or (reading.known or 0) >= _HALF:
        return True
    if reading.clue == _AGAINST:
        return False
    if confirms(_corroboration(reading, readings)):
        return True
    is_whole_itself = reading.is_address or "type" not in reading.parts.placed
    is_placed = reading.clue > 0 or _is_before_a_type(evidence, reading)
    return reading.complete >= FITTING_SHARE and (is_whole_itself or is_placed)


def _choose_best(evidence: Evidence, readings: list[Reading]) -> None:
    best = readings[0]
    if better := next((each for each in readings[1:] if _is_borne_out(evidence, each, best)), None):
        evidence.columns.ask("address" if best.is_address else "street", best.header, better.header)
        return
    alike = [each for each in readings if each is best or confirms(best.agreement(each))]
    rivals = [each for each in readings if each not in alike and best.agreement(each) is not None]
    if rivals and best.score - rivals[0].score < TOO_CLOSE:
        evidence.columns.ask("address" if best.is_address else "street", best.header, rivals[0].header)
        return
    main = _fullest(evidence, alike)
    _choose(evidence, main, readings, "address" if main.is_address else _role_alone(evidence, main))
    _choose_fallbacks(evidence, [each for each in readings if each in alike or each not in rivals], main)
    evidence.explained.update(each.header for each in alike)


def _is_borne_out(evidence: Evidence, reading: Reading, favorite: Reading) -> bool:
    """Say whether the other inputs side with a reading where it contradicts the one that the headers favor.

    It may be the site beside a mailing address, or an old name that only they still use.
    """
    pairs = [(one, two) for one, two in zip(reading.names, favorite.names, strict=True) if one and two]
    contrary = [(one, two) for one, two in pairs if not (set(one) <= set(two) or set(two) <= set(one))]
    if reading.clue == _AGAINST or len(contrary) < _CONTRARY_SHARE * len(pairs):
        return False
    known = evidence.witnesses.streets
    return confirms(share_of(one in known for one, _ in contrary)) and refutes(
        share_of(two in known for _, two in contrary)
    )


def _fullest(evidence: Evidence, alike: list[Reading]) -> Reading:
    """Of readings that agree, take the most finely divided one that leaves no part of the name out."""

    def preference(reading: Reading) -> tuple[bool, bool, bool, bool, bool, float]:
        is_the_best = (alike[0].agreement(reading) or 1) > 1 - _CONTRARY_SHARE
        is_filled = evidence.contents.filled(reading.header) >= _HALF * evidence.contents.filled(alike[0].header)
        says_all = not any(_lacks_parts(reading, other) for other in alike)
        is_divided = bool(reading.parts.placed)
        return (
            is_the_best,
            is_filled,
            says_all,
            not reading.is_address,
            is_divided,
            reading.score - is_spelled_out(reading.written),
        )

    return max(alike, key=preference)


def _lacks_parts(reading: Reading, other: Reading) -> bool:
    """Say whether another reading often adds a direction, a type or a modifier, and seldom lacks one."""
    pairs = [(set(one), set(two)) for one, two in zip(reading.names, other.names, strict=True) if one and two]
    lacking = sum(one < two and all(map(_is_part, two - one)) for one, two in pairs)
    adding = sum(two < one for one, two in pairs)
    is_worse_known = (other.known or 0) < (reading.known or 0)
    return lacking - adding > _LACKING_SHARE * len(pairs) and not is_worse_known


def _is_part(word: str) -> bool:
    return word in v.DIRECTIONALS or word in v.TYPES or any(slot.looks(word) for slot in SLOTS)


def _role_alone(evidence: Evidence, reading: Reading) -> str:
    is_named_whole = clue("full_street", reading.header) > max(clue("street", reading.header), HINT)
    has_parts = bool(reading.parts.placed) or any(slot.role in evidence.columns for slot in SLOTS)
    is_whole = is_named_whole and not has_parts and evidence.wants("full_street")
    return "full_street" if is_whole or not evidence.wants("street") else "street"


def _choose(evidence: Evidence, reading: Reading, readings: list[Reading], role: str) -> None:
    reason = reason_for(reading.clue, _corroboration(reading, readings), reading.known)
    evidence.columns.choose(role, reading.header, reason)
    if role == "street":
        _place(evidence, "", reading.parts)
        _complete_without_repeats(evidence, reading.header)


def _complete_without_repeats(evidence: Evidence, name: str) -> None:
    """The user may have chosen a part that the name column already holds."""
    finder = PartFinder(evidence, name, ())
    for slot in SLOTS:
        is_users = evidence.columns.reasons.get(slot.role) is Reason.USER
        if is_users and finder.is_in_the_name(slot.role, evidence.columns.chosen[slot.role]):
            evidence.explained.add(evidence.columns.chosen[slot.role])
            evidence.columns.drop(slot.role)


def _choose_fallbacks(evidence: Evidence, readings: list[Reading], main: Reading | None = None) -> None:
    """Other name columns serve the rows that the main ones leave blank, and are corrected along with them."""
    for reading in readings:
        has_own_parts = bool(reading.parts.placed) and not main
        if reading.is_address:
            role = "address"
        elif has_own_parts or (not main and reading.complete < _HALF):
            role = "street"
        else:
            role = "full_street"
        is_whole = role != "full_street" or reading.complete >= _HALF or clue(role, reading.header) == EXACT
        is_free = all(header in evidence.free() for header in (reading.header, *_part_headers(reading, role)))
        if evidence.wants(role) and is_free and is_whole and (role == "street" or not _is_base(reading)):
            _choose(evidence, reading, readings, role)


def _part_headers(reading: Reading, role: str) -> list[str]:
    return [option.header for option in reading.parts.placed.values()] if role == "street" else []


def _is_base(reading: Reading) -> bool:
    return bool(reading.parts.placed)
