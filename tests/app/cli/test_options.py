from dataclasses import replace
from pathlib import Path

from app.cli.arguments import argument_parser
from app.cli.options import inputs_of
from geocoder.gis.files import GisFiles
from msag.compare.inputs import Inputs
from msag.compare.rules import Tolerances
from tests.app.project.released import write_project


def inputs(words, project):
    return inputs_of(argument_parser().parse_args(words.split()), project)


def test_every_flag_reaches_the_inputs_in_place_of_the_projects(project):
    words = (
        "sync --gis a --gis b --roads r --points p --zones z --aliases n --profile idaho --crs EPSG:2274 "
        "--field ALI.Esn@Att.csv=Zone --ali c --ali d --msag m --layout l --block-tolerance 45 --side-tolerance 0"
    )
    gis = GisFiles(
        gis=(Path("a"), Path("b")),
        roads=Path("r"),
        points=Path("p"),
        zones=Path("z"),
        aliases=Path("n"),
        profile="idaho",
        crs="EPSG:2274",
        fields={"ali.esn@Att.csv": "Zone"},
    )
    assert inputs(words, project) == Inputs(
        gis=gis,
        ali=(Path("c"), Path("d")),
        msag=(Path("m"),),
        layout=Path("l"),
        tolerances=Tolerances(block=45, side=0),
    )


def test_the_project_gives_whatever_the_flags_do_not(project):
    saved = replace(project.inputs, tolerances=Tolerances(block=45))
    project.inputs = saved
    assert inputs("sync --side-tolerance 3", project) == replace(saved, tolerances=Tolerances(block=45, side=3))


def test_an_upgrade_is_announced_once_with_its_backup(run, gis, tmp_path):
    write_project(tmp_path)
    command = "parse --project county.msagsync x"
    assert "The old file is kept as county.msagsync.format-1.bak." in run(command).err
    assert "upgraded" not in run(command).err
