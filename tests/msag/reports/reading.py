"""Outputs, read back as the people who get them would."""

import openpyxl
import pyogrio.raw
import pypdf
import shapely

from tests.counties import metres


def lines_of(path):
    return path.read_text(encoding="utf-8").splitlines()


def sheets_of(path):
    return {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(path)}


def features_of(path, layer):
    """Each feature's fields. Its geometry, if it has one, is ``at``: vertices in the tiny counties' whole metres."""
    features = pyogrio.raw.read_arrow(path, layer=layer)[1].to_pylist()
    for feature in features:
        vertices = shapely.get_coordinates(shapely.from_wkb(feature.pop("geom")))
        feature["at"] = [tuple(map(round, metres(longitude, latitude))) for longitude, latitude in vertices]
    return features


def fixes_of(run, *kinds):
    return run.plan.fixes.index[run.plan.fixes.kind.isin(kinds)].tolist()


def pdf_text(path):
    return " ".join(" ".join(page.extract_text() for page in pypdf.PdfReader(path).pages).split())


def text_of(path):
    """Return all the words of a PDF, a workbook or a text file."""
    if path.suffix == ".pdf":
        return pdf_text(path)
    if path.suffix == ".xlsx":
        return " ".join(str(cell) for rows in sheets_of(path).values() for row in rows for cell in row if cell)
    return path.read_bytes().decode("utf-8", "replace")


def highlighted(path, sheet):
    cells = (cell for row in openpyxl.load_workbook(path)[sheet].iter_rows() for cell in row)
    return [cell.value for cell in cells if cell.fill.fgColor.rgb == "FFFFE699"]
