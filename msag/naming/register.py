"""The names in use, filed so that those like a new one are found without trying them all."""

from collections.abc import Iterable, Iterator
from itertools import product
from typing import NamedTuple

from geocoder.network.names import NameForm, name_form
from msag.naming.conflicts import Conflict, Holder, Rule, Used
from msag.naming.sounds import LONG_NAME, Sound, are_alike, sound_of
from parsing.addresses import vocabulary as v
from parsing.addresses.street import plain_words, standard_key

_SPELLED_ORDINALS = {v.ordinal(number): word for word, number in v.ORDINALS.items()}
_HALF = LONG_NAME // 2  # one other letter leaves this much of the start or of the end whole


class Use(NamedTuple):
    name: str
    holder: Holder
    detail: str = ""


class _Filed(NamedTuple):
    key: str
    form: NameForm
    sounds: tuple[Sound, ...]
    """The name proper comes first. A name with a number that is not an ordinal has none."""


class Register:
    def __init__(self, uses: Iterable[Use]) -> None:
        self._names: dict[str, str] = {}
        self._holders: dict[str, dict[Holder, str]] = {}
        self._drawers: dict[tuple[str, str], list[_Filed]] = {}
        for use in uses:
            self._add(use)

    def _add(self, use: Use) -> None:
        key = standard_key(use.name)
        if not key:
            return
        if key not in self._names:
            self._names[key] = use.name
            filed = _filed(use.name)
            for label in _labels(filed):
                self._drawers.setdefault(label, []).append(filed)
        self._holders.setdefault(key, {}).setdefault(use.holder, use.detail)

    def used(self, name: str) -> Used | None:
        """Return the name in use of which this is a spelling."""
        key = standard_key(name)
        return self._used(key) if key in self._names else None

    def _used(self, key: str) -> Used:
        return Used(self._names[key], self._holders[key])

    def alike(self, name: str) -> dict[str, Conflict]:
        """Return the other names that could be taken for this one, by their keys."""
        ours = _filed(name)
        near = {theirs.key: theirs for label in _labels(ours) for theirs in self._drawers.get(label, ())}
        rules = {key: _likeness(ours, theirs) for key, theirs in near.items() if key != ours.key}
        return {key: Conflict(rule, self._used(key)) for key, rule in rules.items() if rule}


def _filed(name: str) -> _Filed:
    form = name_form(name)
    sayings = (saying for saying in _sayings(name, form) if saying.isalpha())
    return _Filed(standard_key(name), form, tuple(map(sound_of, dict.fromkeys(sayings))))


def _sayings(name: str, form: NameForm) -> Iterator[str]:
    """The name proper as it is said; and with its direction or its type, where that is heard as a part of it."""
    words = plain_words(name)
    proper = words[bool(form.pre_dir) : len(words) - bool(form.type) - bool(form.post_dir)]
    said = "".join(_said(word, is_first=at == 0 and len(proper) > 1) for at, word in enumerate(proper))
    yield said
    if form.pre_dir:  # N WOOD and NORTHWOOD
        yield v.DIRECTIONALS[form.pre_dir].long.upper() + said
    if form.type and form.type not in v.COMMON_TYPES:  # OAK RIDGE and OAKRIDGE DR
        yield said + v.TYPES[form.type].long.upper()


def _said(word: str, is_first: bool) -> str:
    in_full = (v.TITLES.get(word) if is_first else None) or v.TYPES.get(word)
    return in_full.long.upper() if in_full else _SPELLED_ORDINALS.get(word, word)


def _labels(filed: _Filed) -> set[tuple[str, str]]:
    """The drawers in which a name is filed. Any name that is like it shares one."""
    labels = {("core", filed.form.core), ("core", filed.form.core + filed.form.type)}
    for sound in filed.sounds:
        labels.add(("sound", sound.consonants))
        if len(sound.letters) >= LONG_NAME:
            labels |= {("start", sound.letters[:_HALF]), ("end", sound.letters[1 - _HALF :])}
    return labels


def _likeness(ours: _Filed, theirs: _Filed) -> Rule | None:
    one, other = ours.form, theirs.form
    if one.core == other.core or (one.letters == other.letters and one.letters.isalpha()):
        return _difference(one, other, in_type=one.type != other.type)
    if one.core + one.type == other.core or one.core == other.core + other.type:  # OAK GROVE and OAK GROVE RD
        return _difference(one, other, in_type=True)
    if one.labels and other.labels:  # numbered and lettered streets are told apart by those
        return None
    # One of the two is a name proper, or a shared PARK would make PORTER and POTTER long enough to be alike.
    pairs = [*product(ours.sounds[:1], theirs.sounds), *product(ours.sounds, theirs.sounds[:1])]
    return Rule.SOUNDS_ALIKE if any(are_alike(*pair) for pair in pairs) else None


def _difference(ours: NameForm, theirs: NameForm, in_type: bool) -> Rule:
    in_direction = (ours.pre_dir, ours.post_dir) != (theirs.pre_dir, theirs.post_dir)
    if in_type:
        return Rule.OTHER_TYPE_AND_DIRECTION if in_direction else Rule.OTHER_TYPE
    return Rule.OTHER_DIRECTION if in_direction else Rule.TAKEN  # OAK DALE and OAKDALE
