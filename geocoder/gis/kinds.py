"""Telling which layer is the roads, which the points, and so on."""

import re

from geocoder.gis.datasets import LayerSource
from geocoder.gis.profiles import built_in
from parsing.errors import InputError, Remedy
from parsing.recognition.roles import header_key, name_rank, named_roles

TITLES = {
    "roads": "Road centerlines",
    "points": "Address points",
    "zones": "ESN areas",
    "aliases": "Street aliases",
    "markers": "Mile markers",
    "psap": "PSAP boundaries",
    "law": "Law boundaries",
    "fire": "Fire boundaries",
    "ems": "EMS boundaries",
    "provisioning": "Provisioning boundary",
    "municipalities": "Municipal boundaries",
    "county": "County boundary",
}
SHAPES = dict.fromkeys(TITLES, "polygon") | {
    "roads": "line",
    "points": "point",
    "markers": "point",
    "aliases": "",
}
SERVICES = ("psap", "law", "fire", "ems")

_NAMES = {
    "roads": r"(?<!rail)road|street|cent(er|re)line|^rcl",
    "points": r"address|ssap|structure|^sites?$|^points?$|^addr",
    "markers": r"(mile|distance|location)(marker|post)",
    "aliases": r"(?<!complete)alias|altname|alternate",
    "zones": r"es[nz]|servicezone|^zones?$",
    "psap": r"psap",
    "law": r"police|law|sheriff",
    "fire": r"fire",
    "ems": r"(?<![a-df-z]t)ems|ambulance|medical",
    "provisioning": r"provision|discrepancy|authoritative",
    "municipalities": r"^a3polygon|(?<!un)incorporated|municipal|citylimit|^cities",
    "county": r"^a2polygon|^count(y|ies)(boundar|polygon|line|$)",
}
_OTHER_LAYERS = re.compile(
    r"rail|hydro|hydrant|cellsec|cellsite|fishbone|failure|finding|proposed|neighbou?r|adjacent|surrounding"
)
# A layer is one of these kinds if it has any of the roles, whatever it is called.
_TELLING_ROLES = {"roads": {"from_left", "from_right"}, "points": {"number", "address"}, "zones": {"esn"}}
IN_PARTS = ("roads", "points")  # the kinds of which several layers may be read together
_STALE = re.compile(
    r"\b(old(?! (town|city|village))|older|backups?|bak|bkup|bkp|copy|archived?|prev|previous|orig|original|retired"
    r"|deleted|obsolete|superseded|historic(al)?|temp|tmp|test|draft|scratch|planned|future)\b"
)
_ALI_NAMES = frozenset({"ali", "tn", "tns", "subscriber", "subscribers", "customer", "customers"})
_SUBSCRIBER_HEADERS = re.compile(r"cust(?!od)|subscriber|^(cos|classofservice|listedname|callername)$")


class AmbiguousLayers(InputError):
    """Several layers are equally likely to be one kind."""

    def __init__(self, kind: str, layers: list[LayerSource]) -> None:
        names = list(map(str, layers))
        if len(set(names)) < len(names):
            names = [str(layer.path) for layer in layers]
        each = Remedy(f"give --{kind} for each.", window="choose to read them together.")
        together = " If they are parts of the county, " + each if kind in IN_PARTS else ""
        super().__init__(
            f"More than one layer could be the {TITLES[kind].lower()}: {', '.join(names)}. "
            + Remedy(f"Choose one, as in --{kind} {names[0]}.", window="Choose one under Layer.")
            + together
        )
        self.kind = kind
        self.layers = layers


def role_kind(kind: str) -> str:
    """Return the kind under which a layer's roles are listed. The plain boundaries share one."""
    return kind if kind in ("roads", "points", "zones", "aliases", "markers") else "boundary"


def _words(name: str) -> list[str]:
    return [word.lower() for word in re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+", name)]


def is_named_as(kind: str, name: str) -> bool:
    return bool(re.search(_NAMES[kind], header_key(name))) or (kind == "points" and "points" in _words(name))


def staleness(name: str) -> int:
    """Count the words that mark a layer, its file or its folder as not in use."""
    return len(_STALE.findall(" ".join(_words(name))))


def freshest(layers: list[LayerSource]) -> list[LayerSource]:
    least = min((staleness(layer.full_name) for layer in layers), default=0)
    return [layer for layer in layers if staleness(layer.full_name) == least]


def says_ali(name: str) -> bool:
    return not _ALI_NAMES.isdisjoint(_words(name))


def may_be_ali(layer: LayerSource) -> bool:
    """Say whether a layer may list subscribers. Fire stations have telephones too, but they have places as well."""
    has_phones = any(name_rank(role, header) is not None for role in ("phone", "npa") for header in layer.headers)
    has_subscribers = any(_SUBSCRIBER_HEADERS.search(header_key(header)) for header in layer.headers)
    has_addresses = not named_roles("ali", layer.headers).isdisjoint({"number", "street", "address"})
    if layer.shape:
        signs = [says_ali(layer.name), has_phones, has_subscribers]
        return sum(signs) >= 2
    return says_ali(layer.name) or has_subscribers or (has_phones and has_addresses)


def evidence(kind: str, layer: LayerSource) -> int:
    """Weigh a layer as one kind: its fields count for 2, and its name for 1."""
    name = header_key(layer.name)
    if layer.shape != SHAPES[kind] or _OTHER_LAYERS.search(name):
        return 0
    is_named = bool(re.search(_NAMES[kind], name))
    has_fields = has_telling_fields(kind, layer)
    if kind == "zones" and (not has_fields or re.search("address|parcel", name)):
        return 0
    return 2 * has_fields + is_named


def has_telling_fields(kind: str, layer: LayerSource) -> bool:
    if kind not in _TELLING_ROLES:
        return False
    roles = named_roles(kind, layer.headers)
    for profile in built_in().values():
        roles |= {rule.role for rule in profile.fields_in(kind, layer.headers).values()}
    is_addressed_area = kind == "zones" and bool(roles & {"street", "number"})
    return bool(roles & _TELLING_ROLES[kind]) and not is_addressed_area


def likeliest(kind: str, layers: list[LayerSource]) -> list[LayerSource]:
    """Return the layers with the most evidence of being one kind. An empty one loses a tie."""
    scored = [((weight, layer.count != 0), layer) for layer in layers if (weight := evidence(kind, layer))]
    best = max((score for score, _ in scored), default=None)
    return [layer for score, layer in scored if score == best]


def classify(layers: list[LayerSource], settled: frozenset[str] = frozenset()) -> dict[str, LayerSource]:
    """Choose a layer for each kind that is not ``settled``. Two equally likely layers are ambiguous."""
    chosen: dict[str, LayerSource] = {}
    free = list(layers)
    for kind in _NAMES:
        likely = [] if kind in settled else freshest(likeliest(kind, free))
        if len(likely) > 1 and kind in _TELLING_ROLES:
            raise AmbiguousLayers(kind, likely)
        if likely:
            chosen[kind] = min(likely, key=lambda layer: len(layer.name))
        if likely and kind != "zones":  # ESN areas may serve as a service boundary too
            free.remove(chosen[kind])
    return chosen


def only_layer(kind: str, layers: list[LayerSource], where: str) -> LayerSource:
    """Return the layer that the user means by naming a file for one kind."""
    fitting = [layer for layer in layers if layer.shape == SHAPES[kind]]
    if len(fitting) == 1:
        return fitting[0]
    if chosen := classify(fitting, frozenset(TITLES) - {kind}).get(kind):
        return chosen
    found = ", ".join(f"{layer.name} ({layer.shape or 'table'})" for layer in layers) or "no layers"
    raise InputError(
        f"{where} has no layer that is clearly the {TITLES[kind].lower()}. It has {found}. "
        f"Choose a {SHAPES[kind] or 'table'} layer" + Remedy(f", as in {where}/LAYER.", window=" with Replace.")
    )
