from app.project.store import Decision, Marks, Project
from geocoder.gis.files import GisFiles
from msag.checks.survey import Limits
from msag.compare.inputs import Inputs
from msag.compare.rules import Tolerances


def every_input(folder):
    gis = GisFiles(
        gis=(folder / "b.gdb", folder / "a.gpkg"),
        roads=folder / "roads.shp",
        points=folder / "points.shp",
        zones=folder / "zones.shp",
        aliases=folder / "aliases.csv",
        profile=str(folder / "state.toml"),
        crs="EPSG:2274",
        fields={"ali.esn": "ZONE"},
        own_aliases=(("THE STRIP", "OAK ST"),),
    )
    return Inputs(
        gis=gis,
        ali=(folder / "z.csv", folder / "carriers" / "a.dat"),
        msag=(folder / "msag.csv", folder / "msag 2.csv"),
        layout=folder / "layout.toml",
        tolerances=Tolerances(block=45, side=3),
    )


def test_a_project_moves_with_its_folder_and_keeps_every_setting(tmp_path):
    draft = Project()
    draft.inputs = every_input(tmp_path / "old")
    draft.limits = Limits(snap=5)
    draft.save_as(tmp_path / "old" / "county.msagsync").close()
    (tmp_path / "old").rename(tmp_path / "new")
    moved = Project(tmp_path / "new" / "county.msagsync")
    assert moved.inputs == every_input(tmp_path / "new")
    assert moved.limits == Limits(snap=5)


def test_a_blank_removes_one_mark_and_leaves_the_others():
    project = Project()
    project.set_marks(Marks.DECISIONS, {"a": "accepted", "b": "accepted", "c": "rejected"})
    project.set_marks(Marks.DECISIONS, {"a": ""})
    assert project.decided(Decision.ACCEPTED) == ["b"]
    assert project.decided(Decision.REJECTED) == ["c"]
    assert project.marks(Marks.EXCEPTIONS) == {}
