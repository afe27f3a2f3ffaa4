"""The ESN, community and agencies of a new structure."""

import numpy as np

from geocoder.gis.kinds import SERVICES
from msag.assigning.register import Register
from msag.assigning.terms import Doubt, Note, Place, Zone

_NEIGHBOR_REACH = 800.0  # meters


def zone_at(register: Register, place: Place, street: str = "", side: int = -1) -> tuple[Zone, list[Note]]:
    """The polygons decide, since they route the call (Missouri §16.2). Then come the side, and the nearest neighbor."""
    gis = register.gis
    x, y = np.array([place[0]]), np.array([place[1]])
    areas = gis.areas_at(x, y) | gis.area_values("zones", ["community"], x, y)
    witnesses = [{name: str(values[0]) for name, values in areas.items()}]
    if side >= 0:
        witnesses.append(gis.sides.iloc[side][["esn", "community"]].to_dict())  # type: ignore[arg-type]
    houses = register.standing_on(street)
    away = np.hypot(houses.x.to_numpy() - place[0], houses.y.to_numpy() - place[1])
    if len(away) and away.min() <= _NEIGHBOR_REACH:
        witnesses.append({name: str(houses[name].iloc[int(away.argmin())]) for name in ("esn", "community")})
    esns = [each["esn"] for each in witnesses if each["esn"] not in ("", "0")]
    communities = [each["community"] for each in witnesses if each["community"]]
    agencies = {service: witnesses[0][service] for service in SERVICES}
    zone = Zone(esn=next(iter(esns), ""), community=next(iter(communities), ""), **agencies)
    if not esns:
        return zone, [Note(Doubt.NO_ESN)]
    return zone, [Note(Doubt.ESN_DIFFERS, {"esn": esns[0], "other": esns[1]})] if len(set(esns[:2])) > 1 else []
