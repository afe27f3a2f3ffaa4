import os
import runpy

from installer.build import HERE


def test_the_packaged_python_forgets_other_programs_gis_and_qt_settings(monkeypatch):
    theirs = {"PROJ_LIB": "a", "PROJ_DATA": "b", "GDAL_DRIVER_PATH": "c", "QT_PLUGIN_PATH": "d"}
    ours = {"MSAGSYNC_HOME": "e", "QT_SCALE_FACTOR": "2", "PROJECT": "f"}
    monkeypatch.setattr(os, "environ", theirs | ours)
    runpy.run_path(str(HERE / "sitecustomize.py"))
    left = dict(os.environ)
    monkeypatch.undo()
    assert left == ours
