"""The names in use, filed so that those like a new one are found without trying them all."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import product
from typing import NamedTuple

from geocoder.network.names import NameForm, name_form
from geocoder.search.routes import Routes
from msag.naming.conflicts import Conflict, Holder, Rule, Used
from msag.naming.form import is_readable
from msag.naming.sounds import LONG_NAME, Sound, are_alike, sound_of
from msag.naming.wordings import wordings
from parsing.addresses import vocabulary as v
from parsing.addresses.street import plain_words, standard_key

_SPELLED_ORDINALS = {v.ordinal(number): word for word, number in v.ORDINALS.items()}
_HALF = LONG_NAME // 2  # one other letter leaves this much of the start or of the end whole


class Use(NamedTuple):
    name: str
    holder: Holder
    detail: str = ""


class _Filed(NamedTuple):
    form: NameForm
    sounds: tuple[Sound, ...]
    """The name proper comes first. A name with a number that is not an ordinal has none."""


class _Drawers:
    """Names, or wordings of them, each with the key of the name in use."""

    def __init__(self) -> None:
        self._drawers: dict[tuple[str, str], list[tuple[str, _Filed]]] = {}

    def add(self, key: str, wording: str) -> None:
        filed = _filed(wording)
        for label in _labels(filed):
            self._drawers.setdefault(label, []).append((key, filed))

    def alike(self, wording: str) -> dict[str, Rule]:
        ours = _filed(wording)
        near = dict.fromkeys(each for label in _labels(ours) for each in self._drawers.get(label, ()))
        return {key: rule for key, theirs in near if (rule := _likeness(ours, theirs))}


class Register:
    def __init__(self, uses: Iterable[Use]) -> None:
        self._names: dict[str, str] = {}
        self._holders: dict[str, dict[Holder, str]] = {}
        self._as_written = _Drawers()
        self._in_figures = _Drawers()
        self._held = _Drawers()
        for use in uses:
            self._add(use)

    def _add(self, use: Use) -> None:
        if not is_readable(use.name):
            return
        key = standard_key(use.name)
        if key not in self._names:
            self._names[key] = use.name
            self._as_written.add(key, use.name)
            in_figures, *held = wordings(use.name)
            if standard_key(in_figures) != key:
                self._in_figures.add(key, in_figures)
            for wording in held:
                self._held.add(key, wording)
        self._holders.setdefault(key, {}).setdefault(use.holder, use.detail)

    def used(self, name: str) -> Used | None:
        """Return the name in use of which this is a spelling."""
        key = standard_key(name)
        return self._used(key) if key in self._names else None

    def _used(self, key: str) -> Used:
        return Used(self._names[key], self._holders[key])

    def alike(self, name: str) -> dict[str, Conflict]:
        """Return the other names that could be taken for this one, by their keys."""
        if not is_readable(name):
            return {}
        rules = dict.fromkeys(self._reworded(name), Rule.OTHER_WORDING) | self._as_written.alike(name)
        return {key: Conflict(rule, self._used(key)) for key, rule in rules.items() if key != standard_key(name)}

    def _reworded(self, name: str) -> Iterator[str]:
        """Only one of two names is trimmed, or 5 OAKS RD would be 7 OAKS RD."""
        in_figures, *held = wordings(name)
        yield from self._held.alike(in_figures)
        for wording in (in_figures, *held):
            for each in (wording, *(route for route, _ in self._routes.rewordings(wording))):
                yield from self._as_written.alike(each)
                yield from self._in_figures.alike(each)

    @cached_property
    def _routes(self) -> Routes:
        return Routes((each for name in self._names.values() for each in wordings(name)), state="")


def _filed(name: str) -> _Filed:
    form = name_form(name)
    sayings = (saying for saying in _sayings(name, form) if saying.isalpha())
    return _Filed(form, tuple(map(sound_of, dict.fromkeys(sayings))))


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
