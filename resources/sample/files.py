"""Writing the sample county as a NENA GeoPackage and a carrier's CSV files."""

from datetime import UTC, datetime
from math import cos, radians
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyogrio.raw
import shapely

from resources.sample.layout import MIDDLE, SIDE, TOWN, County, along, spelled_out

_ORIGIN = (-100.9, 38.3)  # open farmland
_METRES_PER_DEGREE = 111_000
_AGENCY = "larkin911.example"
_UPDATED = datetime(2024, 1, 15, tzinfo=UTC)
_CURVE_STEPS = 12
_ROUTES = {"STATE HWY": "State Highway", "COUNTY RD": "County Road"}
_NAME_FIELDS = ["St_PreDir", "St_PreTyp", "St_Name", "St_PosTyp", "LSt_PreDir", "LSt_Name", "LSt_Typ"]


def in_degrees(xy: np.ndarray) -> np.ndarray:
    return xy / (_METRES_PER_DEGREE * np.array([cos(radians(_ORIGIN[1])), 1])) + _ORIGIN


def _name_fields(streets: pd.Series) -> pd.DataFrame:
    long, (codes, names), rows = spelled_out(), pd.factorize(streets), []
    for name in names:
        words = name.split()
        direction = words.pop(0) if len(words[0]) == 1 else ""
        route = _ROUTES.get(" ".join(words[:2]), "")
        type_ = words.pop() if not route and len(words) > 1 else ""
        spelled = words[-1] if route else " ".join(word.capitalize() for word in words).replace("St ", "Saint ")
        rows.append((long.get(direction, ""), route, spelled, long.get(type_, ""), direction, " ".join(words), type_))
    return pd.DataFrame(rows, columns=_NAME_FIELDS).iloc[codes].set_axis(streets.index)


def _common(layer: str, ids: pd.Series) -> pd.DataFrame:
    return pd.DataFrame({"DiscrpAgID": _AGENCY, "DateUpdate": _UPDATED, "NGUID": _nguid(layer, ids)}, ids.index)


def _nguid(layer: str, ids: pd.Series) -> pd.Series:
    return f"urn:emergency:uid:gis:{layer}:" + ids.astype("str") + f":{_AGENCY}"


def _esn(numbers: pd.Series, width: int = 3) -> pd.Series:
    return numbers.astype("str").str.zfill(width).where(numbers > 0, "")


def _municipality(table: pd.DataFrame) -> pd.Series:
    return table.community.str.title().where(table.in_town, "Unincorporated")


def _roads(roads: pd.DataFrame) -> tuple[pd.DataFrame, np.ndarray]:
    fields = (
        _common("RCL", roads.local_id)
        .assign(Expire=pd.Series(_UPDATED, roads.index).where(roads.expired))
        .join(_name_fields(roads.street))
    )
    for side, letter in (("left", "L"), ("right", "R")):
        start = roads[f"from_{side}"]
        sided: dict[str, Any] = {
            "FromAddr": start.astype("int32"),
            "ToAddr": roads[f"to_{side}"].astype("int32"),
            "Parity": np.where(start % 2, "O", "E"),
            "ESN": _esn(roads[f"esn_{side}"]),
            "MSAGComm": roads.community,
            "Country": "US",
            "State": "KS",
            "County": "Larkin County",
            "IncMuni": _municipality(roads),
            "PostComm": roads.community,
        }
        fields = fields.assign(**{f"{name}_{letter}": values for name, values in sided.items()})
    steps = np.where(roads.bend == 0, 1, _CURVE_STEPS)
    owner = np.repeat(np.arange(len(roads)), steps + 1)
    fraction = (np.arange(len(owner)) - np.searchsorted(owner, owner)) / steps[owner]
    corners = np.column_stack(along(roads[["x0", "y0", "x1", "y1", "bend"]].iloc[owner], fraction))
    return fields.assign(
        OneWay="B", RoadClass=np.where(roads.kind == "highway", "Secondary", "Local")
    ), shapely.linestrings(corners.round(3), indices=owner)


def _points(county: County) -> tuple[pd.DataFrame, np.ndarray]:
    points = county.points
    fields = _common("SSAP", points.local_id).assign(
        Country="US", State="KS", County="Larkin County", Inc_Muni=_municipality(points)
    )
    fields = fields.assign(Add_Number=points.number.astype("int32"), AddNum_Suf=points.suffix).join(
        _name_fields(points.street)
    )
    fields = fields.assign(
        ESN=_esn(points.esn),
        MSAGComm=points.community,
        Post_Comm=points.community,
        LandmkName=points.landmark,
        Placement="Structure",
    )
    hosts = county.roads[["x0", "y0", "x1", "y1", "bend"]].iloc[points.segment]
    return fields, shapely.points(*along(hosts, points.fraction.to_numpy(), points.setback.to_numpy()))


def _boundaries(county: County) -> dict[str, tuple[pd.DataFrame, np.ndarray]]:
    townships = county.townships
    x, y, towns = townships.column.to_numpy() * SIDE, townships.row.to_numpy() * SIDE, townships.town.str.title()
    town = shapely.box(x + TOWN[0], y + TOWN[0], x + TOWN[1], y + TOWN[1])
    north, south = (
        shapely.difference(shapely.box(x, y + low, x + SIDE, y + high), town)
        for low, high in ((MIDDLE, SIDE), (0, MIDDLE))
    )
    whole = np.array([shapely.union_all(shapely.box(x, y, x + SIDE, y + SIDE))])

    def service(layer: str, urn: str, names: list[str], shapes: np.ndarray) -> tuple[pd.DataFrame, np.ndarray]:
        fields = _common(layer, pd.Series(range(1, len(names) + 1))).assign(
            Agency_ID=_AGENCY,
            ServiceURI=f"sip:sos@{_AGENCY}",
            ServiceURN=f"urn:emergency:service:{urn}",
            AVcard_URI=f"https://{_AGENCY}/vcard",
            DsplayName=names,
        )
        return fields, shapes

    esns = pd.Series(np.concatenate([101 + 3 * townships.index + part for part in range(3)]))
    return {
        "ESN_Areas": (
            pd.DataFrame({"ESN": _esn(esns), "MSAGComm": np.tile(townships.town, 3)}),
            np.concatenate([town, north, south]),
        ),
        "PsapPolygon": service("Psap", "sos.psap", ["Larkin County 911"], whole),
        "PolicePolygon": service(
            "Pol",
            "responder.police",
            [*(towns + " Police"), *["Larkin County Sheriff"] * 2 * len(towns)],
            np.concatenate([town, north, south]),
        ),
        "FirePolygon": service(
            "Fire", "responder.fire", list(towns + " Fire District"), shapely.box(x, y, x + SIDE, y + SIDE)
        ),
        "EmsPolygon": service("Ems", "responder.ems", ["Larkin County EMS"], whole),
        "ProvisioningPolygon": (_common("Provisioning", pd.Series([1])), whole),
        "A3Polygon": (
            _common("A3", pd.Series(townships.index + 1)).assign(
                Country="US", State="KS", County="Larkin County", Inc_Muni=towns
            ),
            town,
        ),
    }


def write_county(county: County, gis: Path, ali: Path, msag: Path) -> None:
    aliases = county.aliases.reset_index(drop=True)
    alias_fields = _common("StrNA", pd.Series(aliases.index + 1)).assign(RCL_NGUID=_nguid("RCL", aliases.local_id))
    alias_fields = alias_fields.join(_name_fields(aliases.alias)[["St_PreDir", "St_Name", "St_PosTyp"]].add_prefix("A"))
    gis.unlink(missing_ok=True)
    for name, (fields, shapes) in {
        "RoadCenterLine": _roads(county.roads),
        "SiteStructureAddressPoint": _points(county),
        **_boundaries(county),
    }.items():
        wkb = shapely.to_wkb(shapely.transform(shapes, in_degrees))
        table = pa.Table.from_pandas(fields, preserve_index=False).append_column("geom", pa.array(wkb, pa.binary()))
        pyogrio.raw.write_arrow(
            table,
            str(gis),
            layer=name,
            driver="GPKG",
            geometry_name="geom",
            geometry_type=shapes[0].geom_type,
            crs="EPSG:4326",
        )
    pyogrio.raw.write_arrow(
        pa.Table.from_pandas(alias_fields, preserve_index=False),
        str(gis),
        layer="StreetNameAliasTable",
        driver="GPKG",
    )

    records, rows = county.ali, county.msag
    pd.DataFrame(
        {
            "FUNCTION_CODE": records.function,
            "TN": records.phone,
            "CUSTOMER_NAME": "SAMPLE SUBSCRIBER",
            "HOUSE_NUMBER": records.number.astype("str").where(records.number >= 0, ""),
            "HOUSE_NUMBER_SUFFIX": records.suffix,
            "STREET": records.street,
            "COMMUNITY": records.community,
            "STATE": "KS",
            "COS": records.service,
            "ESN": _esn(records.esn, 5),
        }
    ).to_csv(ali, index=False, encoding="utf-8")
    pd.DataFrame(
        {
            "STREET": rows.street,
            "LOW": rows.low,
            "HIGH": rows.high,
            "COMM": rows.community,
            "ST": "KS",
            "O_E": rows.parity,
            "ESN": _esn(rows.esn),
        }
    ).to_csv(msag, index=False, encoding="utf-8")
