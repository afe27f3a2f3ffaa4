"""Exporting, and reading back what was written."""

import csv
from xml.etree import ElementTree

import pyogrio
import pyogrio.raw

from geocoder.gis.files import GisFiles
from geocoder.gis.profiles import profile_named
from geocoder.gis.reading import read_gis
from msag.checks.metadata import metadata_of
from msag.checks.report import run_checks
from msag.reports.findings import worded_findings
from msag.submission.export import export_to_standard, todo_path
from msag.submission.standard_layers import standard_layers

AGENCY = "psap.5585.ok.gov"


def read(path, profile=None):
    return read_gis(GisFiles(gis=(path,), profile=profile))


def exported(path, gis, profile, agency=AGENCY, **more):
    export_to_standard(path, gis, profile_named(profile), agency, **more)
    return path


def translated(gis, profile, agency=AGENCY):
    """The layers by kind, without writing or checking them."""
    return {layer.kind: layer for layer in standard_layers(gis, profile_named(profile), agency)}


def rows(layer, *fields):
    return [tuple(row[field] for field in fields) for row in layer.fields.to_pylist()]


def tasks(layer):
    return [tuple(row) for each in layer.to_do for row in each[["field", "feature_id", "task"]].values]


def to_do(path):
    return list(csv.reader(todo_path(path).read_text(encoding="utf-8-sig").splitlines()))


def contents(path, profile):
    """Every layer's type, values and geometry, and its metadata."""
    tables = {
        (name, kind): pyogrio.raw.read_arrow(path, layer=name)[1].to_pylist()
        for name, kind in pyogrio.list_layers(path)
    }
    layers = read(path, profile).layers
    return tables, {kind: ElementTree.tostring(metadata_of(layer.source)) for kind, layer in layers.items()}


def unlisted(path, profile):
    """What a check of an export finds, and its to-do list does not say."""
    report = run_checks(read(path, profile))
    said = {row[3].partition(": ")[2].rpartition(" (")[0] for row in to_do(path)}
    whole = "\n".join(row[3] for row in to_do(path))
    return [each for each in worded_findings(report, report.findings).message if each not in said and each not in whole]
