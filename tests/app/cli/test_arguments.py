import re

import pytest

from resources import VERSION

GIS = "--gis --roads --points --zones --aliases --profile --field --crs --project"
RELEASED = {
    "demo": "--out",
    "sync": f"{GIS} --ali --msag --layout --out --csv --fail-under --work-orders --corrected --apply "
    "--block-tolerance --side-tolerance",
    "geocode": f"{GIS} --reverse --out --input --json",
    "parse": f"{GIS} --input --json",
    "check": f"{GIS} --out --csv --previous --neighbour --neighbor --tolerance --export --agency",
    "build-msag": f"{GIS} --out --from --changes --msag --layout",
}


@pytest.mark.parametrize("command", RELEASED)
def test_every_released_flag_is_still_offered(run, command):
    offered = re.findall(r"--[a-z-]+", run(f"{command} --help").out)
    assert set(RELEASED[command].split()) <= set(offered)


def test_the_version_is_printed(run):
    assert run("--version").out == f"MSAG Sync {VERSION}\n"


def test_a_second_input_of_a_kind_that_takes_one_is_refused(run):
    assert "a.shp would go unread" in run("check --zones a.shp --zones b.shp", status=2).err


def test_a_setting_that_is_given_twice_says_which_is_used(run, gis):
    said = run("parse --gis county.gpkg --profile nena --profile missouri", "5 Oak St").err
    assert "--profile was given twice: missouri is used, and not nena." in said
