"""A layer's metadata, as the FGDC's Content Standard for Digital Geospatial Metadata has it."""

import re
from dataclasses import dataclass
from datetime import date
from xml.etree import ElementTree

import pyarrow.compute as pc
from pyproj import CRS

from geocoder.gis.kinds import SHAPES, TITLES
from geocoder.gis.profiles import Profile
from msag.orders.county import County
from msag.submission.standard_layers import StandardLayer
from parsing.tables.shapes import TELEPHONE

Tree = list[tuple[str, "str | Tree"]]
"""Elements in their order, each with its text or its children."""

_MADE_BY = "MSAG Sync"
_UNKNOWN = "Unknown"  # the standard's own word for it
_EMAIL = r"[\w.+-]+@[\w-]+(?:\.[\w-]+)+"
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_STREETS = "transportation"
_TOPICS = {"roads": _STREETS, "aliases": _STREETS, "points": "location"}
_SHAPE_TYPES = {"point": "Entity point", "line": "String", "polygon": "G-polygon"}
_ADDRESS = ("addrtype", "address", "city", "state", "postal")
_IN_ARCGIS = {"cntper": "rpIndName", "cntpos": "rpPosName", "cntvoice": "voiceNum", "cntemail": "eMailAdd"}
_STANDARD: Tree = [
    ("metstdn", "FGDC Content Standard for Digital Geospatial Metadata"),
    ("metstdv", "FGDC-STD-001-1998"),
]
_LAMBERT = {
    "stdparll": ("Latitude of 1st standard parallel", "Latitude of 2nd standard parallel"),
    "longcm": ("Longitude of false origin",),
    "latprjo": ("Latitude of false origin",),
    "feast": ("Easting at false origin",),
    "fnorth": ("Northing at false origin",),
}


@dataclass(frozen=True)
class _Earlier:
    """The record that the source had, if any. What its author wrote is carried on."""

    root: ElementTree.Element | None

    def says(self, *tags: str) -> str:
        found = (self.root.findtext(f".//{tag}", "").strip() for tag in tags if self.root is not None)
        return next((text for text in found if text and text != _UNKNOWN), "")

    @property
    def is_ours(self) -> bool:
        return self.says("native") == _MADE_BY


def record_for(layer: StandardLayer, profile: Profile, county: County, had: ElementTree.Element | None) -> str:
    """Return a layer's record as XML. The county's own FGDC record goes out as it is while it still fits the layer."""
    earlier = _Earlier(had)
    if had is not None and earlier.says("idinfo/descript/abstract") and not earlier.is_ours and _is_as_read(layer):
        return ElementTree.tostring(had, encoding="unicode")
    day = _publication_day(layer, profile, earlier)
    contact = _contact(county, earlier)
    sections: Tree = [
        ("idinfo", _identification(layer, profile, county, earlier, day)),
        ("dataqual", _quality(layer, profile, earlier, day)),
        ("spdoinfo", _organization(layer)),
        ("spref", [("horizsys", _reference_system(CRS(layer.output.crs)))] if SHAPES[layer.kind] else []),
        ("eainfo", [("detailed", _attributes(layer, profile))]),
        ("metainfo", [("metd", day), ("metc", contact), *_STANDARD]),
    ]
    root = _element("metadata", sections)
    ElementTree.indent(root)
    return ElementTree.tostring(root, encoding="unicode")


def has_contact(record: str) -> bool:
    return bool(_Earlier(ElementTree.fromstring(record)).says("cntper", "cntvoice", "cntemail"))


def _is_as_read(layer: StandardLayer) -> bool:
    crs = layer.source.crs if layer.source else ""
    return layer.is_native and (
        not crs or CRS(crs).to_2d().equals(CRS(layer.output.crs).to_2d(), ignore_axis_order=True)
    )


def _element(tag: str, content: "str | Tree") -> ElementTree.Element:
    element = ElementTree.Element(tag)
    if isinstance(content, str):
        element.text = _NOT_IN_XML.sub(" ", content)
    else:
        element.extend(_element(name, inner) for name, inner in content if inner)
    return element


def _last_change(layer: StandardLayer, profile: Profile) -> str:
    rules = profile.layers[layer.kind].fields
    dates = [name for name, rule in rules.items() if rule.type == "date" and rule.role not in ("effective", "expire")]
    moments = filter(None, (pc.max(layer.fields[name].cast("timestamp[ms]")).as_py() for name in dates))
    return max((f"{moment:%Y%m%d}" for moment in moments), default="")


def _publication_day(layer: StandardLayer, profile: Profile, earlier: _Earlier) -> str:
    """An export of an export is no new publication, unless something in it has changed."""
    today = f"{date.today():%Y%m%d}"
    published = earlier.says("pubdate")
    is_same = earlier.is_ours and layer.is_native and earlier.says("complete") == _completeness(layer)
    return published if is_same and published and _last_change(layer, profile) <= published else today


def _completeness(layer: StandardLayer) -> str:
    return f"Features: {len(layer.fields):,}."


def _identification(layer: StandardLayer, profile: Profile, county: County, earlier: _Earlier, day: str) -> Tree:
    title = TITLES[layer.kind]
    place = county.name or earlier.says("placekey")
    abstract = f"{title}{f' of {place}' if place else ''}, for Next Generation 911."
    purpose = "To validate callers' locations, route 911 calls, and dispatch responders."
    origin = county.agency or earlier.says("origin", "rpOrgName") or county.name or _UNKNOWN
    citation: Tree = [("origin", origin), ("pubdate", day), ("title", layer.name), ("geoform", "vector digital data")]
    current: Tree = [("sngdate", [("caldate", _last_change(layer, profile) or day)])]
    theme: Tree = [("themekt", "ISO 19115 Topic Category"), ("themekey", _TOPICS.get(layer.kind, "boundaries"))]
    tags: Tree = [("themekt", "None"), ("themekey", "NG911"), ("themekey", title)]
    places: Tree = [("placekt", "None"), ("placekey", place)] if place else []
    description: Tree = [
        ("abstract", earlier.says("abstract", "idAbs") or abstract),
        ("purpose", earlier.says("purpose", "idPurp") or purpose),
    ]
    return [
        ("citation", [("citeinfo", citation)]),
        ("descript", description),
        ("timeperd", [("timeinfo", current), ("current", "publication date")]),
        (
            "status",
            [("progress", earlier.says("progress") or "In work"), ("update", earlier.says("update") or "As needed")],
        ),
        ("spdom", _extent(layer)),
        ("keywords", [("theme", theme), ("theme", tags), ("place", places)]),
        ("accconst", earlier.says("accconst") or _UNKNOWN),
        ("useconst", earlier.says("useconst", "useLimit") or _UNKNOWN),
        ("ptcontac", _contact(county, earlier)),
        ("native", _MADE_BY),
    ]


def _extent(layer: StandardLayer) -> Tree:
    edges = zip(("westbc", "eastbc", "northbc", "southbc"), layer.extent, strict=False)
    return [("bounding", [(tag, f"{degrees:.4f}") for tag, degrees in edges])] if layer.extent else []


def _contact(county: County, earlier: _Earlier) -> Tree:
    """The project keeps a contact as one line: name, title, telephone and email."""
    phone, email = (next(iter(re.findall(pattern, county.contact)), "") for pattern in (TELEPHONE, _EMAIL))
    rest = re.sub(f"{_EMAIL}|{TELEPHONE}", "", county.contact)
    name, *titles = [words for each in re.split("[,;]", rest) if (words := each.strip(" ()<>-"))] or [""]
    given = {"cntper": name, "cntpos": ", ".join(titles), "cntvoice": phone, "cntemail": email}
    said = given if county.contact else {tag: earlier.says(tag, _IN_ARCGIS[tag]) for tag in given}
    organization = county.agency or earlier.says("cntorg", "rpOrgName") or _UNKNOWN
    details: Tree = [
        ("cntorgp", [("cntorg", organization), ("cntper", said["cntper"])]),
        ("cntpos", said["cntpos"]),
        ("cntaddr", [(tag, earlier.says(f"cntaddr/{tag}") or _UNKNOWN) for tag in _ADDRESS]),
        ("cntvoice", said["cntvoice"] or _UNKNOWN),
        ("cntemail", said["cntemail"]),
    ]
    return [("cntinfo", details)]


def _quality(layer: StandardLayer, profile: Profile, earlier: _Earlier, day: str) -> Tree:
    source = f"the agency's layer {layer.source.source.name}" if layer.source else "nothing yet"
    step = f"Written in the {profile.title} schema by {_MADE_BY}, from {source}."
    own = earlier.says("procdesc", "statement")
    lineage = own if earlier.is_ours and layer.is_native else f"{own} {step}".strip()
    return [
        ("logic", f"{_MADE_BY} checks the layer against the {profile.title} standard; see its quality report."),
        ("complete", _completeness(layer)),
        ("lineage", [("procstep", [("procdesc", lineage), ("procdate", day)])]),
    ]


def _organization(layer: StandardLayer) -> Tree:
    if not SHAPES[layer.kind]:
        return []
    terms: Tree = [("sdtstype", _SHAPE_TYPES[SHAPES[layer.kind]]), ("ptvctcnt", str(len(layer.fields)))]
    return [("direct", "Vector"), ("ptvctinf", [("sdtsterm", terms)])]


def _reference_system(crs: CRS) -> Tree:
    degrees: Tree = [("latres", "0.0000001"), ("longres", "0.0000001"), ("geogunit", "Decimal degrees")]
    system: Tree = [("geograph", degrees)] if crs.is_geographic else [("planar", _planar(crs))]
    if not (crs.datum and crs.ellipsoid):
        return system
    geodetic: Tree = [
        ("horizdn", crs.datum.name.removesuffix(" ensemble")),
        ("ellips", crs.ellipsoid.name),
        ("semiaxis", f"{crs.ellipsoid.semi_major_metre:.10g}"),
        ("denflat", f"{crs.ellipsoid.inverse_flattening:.12g}"),
    ]
    return [*system, ("geodetic", geodetic)]


def _planar(crs: CRS) -> Tree:
    values = (
        {each.name: f"{each.value:.12g}" for each in crs.coordinate_operation.params}
        if crs.coordinate_operation
        else {}
    )
    conic: Tree = [(tag, values.get(name, "")) for tag, names in _LAMBERT.items() for name in names]
    projection: Tree = [("lambertc", conic)] if all(value for _, value in conic) else [("otherprj", crs.to_wkt())]
    encoding: Tree = [
        ("plance", "coordinate pair"),
        ("coordrep", [("absres", "0.001"), ("ordres", "0.001")]),
        ("plandu", crs.axis_info[0].unit_name),
    ]
    return [("mapproj", [("mapprojn", crs.name), *projection]), ("planci", encoding)]


def _attributes(layer: StandardLayer, profile: Profile) -> Tree:
    rule = profile.layers[layer.kind]
    source = f"{profile.title} {rule.section}".strip()
    entity: Tree = [("enttypl", layer.name), ("enttypd", TITLES[layer.kind]), ("enttypds", source)]
    values: Tree = [("udom", "As the standard defines.")]
    fields: Tree = [
        (
            "attr",
            [
                ("attrlabl", name),
                ("attrdef", f"The standard's {field.type} field {name}."),
                ("attrdefs", source),
                ("attrdomv", values),
            ],
        )
        for name, field in rule.fields.items()
    ]
    return [("enttyp", entity), *fields]
