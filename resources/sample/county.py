"""Larkin County, a fictional county generated from a seed, in the NENA schema.

It is made of square townships. Each has a town on a grid, two highways, curving rural roads and three ESNs.
"""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from resources.sample import faults as planting
from resources.sample.files import write_county
from resources.sample.layout import lay_out

DEMO_TOWNSHIPS = 6
METRO_TOWNSHIPS = 610  # about 100,000 segments, 500,000 points, 500,000 ALI records and 30,000 MSAG rows


@dataclass(frozen=True)
class SampleFiles:
    gis: Path
    ali: Path
    msag: Path


def sample_files(folder: Path) -> SampleFiles:
    return SampleFiles(folder / "larkin_county.gpkg", folder / "larkin_ali.csv", folder / "larkin_msag.csv")


def write_sample(folder: Path, townships: int = DEMO_TOWNSHIPS, seed: int = 1, faults: bool = True) -> SampleFiles:
    """Write the county's GIS, ALI and MSAG. Without ``faults``, everything matches and passes every check."""
    random = np.random.default_rng(seed)
    county = lay_out(townships, random)
    if faults:
        planting.plant(county, random)
    files = sample_files(folder)
    folder.mkdir(parents=True, exist_ok=True)
    write_county(county, files.gis, files.ali, files.msag)
    return files
