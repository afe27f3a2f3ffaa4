"""Two deliveries compared, feature by feature."""

import numpy as np
import pandas as pd
import shapely

from geocoder.gis.kinds import TITLES
from geocoder.gis.layers import Layer
from geocoder.gis.snapshot import Gis
from msag.checks.survey import Findings, Lacking, Survey
from parsing.columnar.frames import choose, constant, fill, gather, number_text, phrase, positions_in, texts

_MOVED = 0.1  # metres
_ELSEWHERE = 200.0  # metres; an ID this far away under another name has been given to another feature
_DERIVED_FIELDS = ("shape_length", "shape_leng", "shape_area", "objectid", "fid")


def _outlines(survey: Survey, gis: Gis, layer: Layer) -> np.ndarray:
    """Return each feature's bounds, length and first corner on the survey's ground."""

    def here(x: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return survey.gis.ground.metres(*gis.ground.degrees(x, y))

    if "x" in layer.features:
        return np.column_stack(here(layer.features.x.to_numpy(), layer.features.y.to_numpy()))
    if not len(layer.shapes):
        return np.zeros((len(layer.features), 1))
    shapes = shapely.transform(layer.shapes, here, interleaved=False)
    return np.nan_to_num(
        np.column_stack(
            [shapely.bounds(shapes), shapely.length(shapes), shapely.bounds(shapely.get_point(shapes, 0))[:, :2]]
        )
    )


def _label(layer: Layer) -> pd.Series:
    number = number_text(layer.features.number) if "number" in layer.features else layer.text("name")
    return phrase(number, layer.text("suffix"), layer.text("street"), layer.text("unit"))


def _layer_changes(survey: Survey, now: Layer, before: Layer) -> pd.DataFrame:
    ours, theirs = _outlines(survey, survey.gis, now), _outlines(survey, survey.previous, before)
    ids, old_ids, label, old_label = now.features.id, before.features.id, _label(now), _label(before)
    match = positions_in(ids, old_ids)
    gone = np.flatnonzero(positions_in(old_ids, ids) < 0)

    def signature(outlines: np.ndarray, labels: pd.Series) -> pd.Series:
        return texts(pd.util.hash_pandas_object(pd.DataFrame(np.round(outlines)).assign(label=labels), index=False))

    signed, old_signed = signature(ours, label), signature(theirs, old_label)
    twin = positions_in(signed, old_signed)
    # The same feature under another ID, whether that ID is new or was another feature's.
    renumbered = (twin >= 0) & (signed.to_numpy() != np.append(old_signed.to_numpy(), "")[match])
    renumbered &= np.isin(twin, gone) | (match >= 0)
    kept = np.flatnonzero(match >= 0)
    shift = np.zeros(len(ids))
    shift[kept] = np.nan_to_num(np.abs(ours[kept] - theirs[match[kept]]).max(axis=1))
    reused = np.zeros(len(ids), bool)
    reused[kept] = (shift[kept] > _ELSEWHERE) & np.asarray(
        label.array.take(kept) != old_label.array.take(match[kept]), bool
    )

    cells, old_cells = survey.stored(now.kind)[1], before.stored.cells()
    old_headers = {header.lower(): header for header in old_cells}
    differing = [(np.flatnonzero(shift > _MOVED), "geometry")]
    for header in cells:
        if header.lower() in old_headers and header.lower() not in _DERIVED_FIELDS:
            differs = cells[header].array.take(kept) != old_cells[old_headers[header.lower()]].array.take(match[kept])
            differing.append((kept[np.asarray(differs, bool)], header))
    fields = gather(
        np.concatenate([rows for rows, _ in differing]),
        texts([name for rows, name in differing for _ in rows]),
        ids.index,
        ", ",
    )
    change = choose(
        ids.index, {"ID changed": renumbered, "ID reused": reused, "added": match < 0, "changed": fields != ""}
    )
    was = np.where(renumbered, twin, match)
    detail = fields.mask(renumbered, "It was " + texts(old_ids.array.take(was, allow_fill=True))).mask(
        reused & ~renumbered, "This ID was " + texts(old_label.array.take(was, allow_fill=True))
    )
    present = pd.DataFrame({"change": change, "feature_id": ids, "feature": label, "detail": detail, "row": ids.index})[
        change != ""
    ]
    gone = np.setdiff1d(gone, twin[renumbered])
    removed = pd.DataFrame(
        {
            "change": "removed",
            "feature_id": old_ids.array.take(gone),
            "feature": old_label.array.take(gone),
            "detail": "",
            "row": -1,
        }
    )
    changes = pd.concat([present, removed], ignore_index=True)
    return changes.assign(kind=constant(now.kind, changes.index), layer=constant(TITLES[now.kind], changes.index))


def compare_deliveries(survey: Survey) -> pd.DataFrame:
    """List features added, removed and changed, and IDs that did not persist."""
    earlier = survey.previous.layers
    pairs = [
        (layer, earlier[kind])
        for kind, layer in survey.gis.layers.items()
        if kind in earlier and "id" in layer.columns and "id" in earlier[kind].columns
    ]
    if not pairs:
        raise Lacking("an ID field in both deliveries")
    return pd.concat([_layer_changes(survey, *pair) for pair in pairs], ignore_index=True)


def id_persists(survey: Survey) -> Findings:
    survey.changes = compare_deliveries(survey)
    for kind, rows in survey.changes[survey.changes.change.str.startswith("ID")].groupby("kind"):
        yield survey.found(
            survey.gis.layers[kind], rows.row, fill("The ID of {feature} did not persist. {detail}.", rows)
        )
