import doctest
import re
from pathlib import Path

import pytest

from geocoder.gis.profiles import profile_named
from msag.fixes.tables import Kind
from msag.reports.causes import CAUSES

DOCS = Path(__file__).parents[1] / "docs"


def page(name):
    return (DOCS / name).read_text(encoding="utf-8")


def test_the_manual_names_every_cause_and_kind_of_fix():
    assert [code for code in [*CAUSES, *Kind] if f"`{code}`" not in page("results.md")] == []


def test_the_api_examples_run(sample):
    examples = doctest.DocTestParser().get_doctest(page("api.md"), {"gis_path": sample.gis}, "api.md", None, 0)
    outcome = doctest.DocTestRunner().run(examples)
    assert outcome.attempted and not outcome.failed


def test_the_example_profile_loads(tmp_path):
    path = tmp_path / "kansas.toml"
    path.write_text(re.search(r"```toml\n(.*?)```", page("profiles.md"), re.DOTALL)[1], encoding="utf-8")
    profile = profile_named(str(path))
    assert (profile.title, profile.domains["state"]) == ("Kansas", ["KS"])
    assert "roads" in profile.layers


@pytest.mark.parametrize("path", [DOCS.parent / "README.md", *sorted(DOCS.glob("*.md"))], ids=lambda path: path.name)
def test_links_lead_somewhere(path):
    targets = re.findall(r"\]\(([^)#:]+)[)#]", path.read_text(encoding="utf-8"))
    assert [target for target in targets if not (path.parent / target).exists()] == []


@pytest.mark.parametrize("path", sorted(DOCS.glob("*.md")), ids=lambda path: path.name)
def test_the_source_files_that_a_page_names_exist(path):
    named = re.findall(r"`((?:app|msag|geocoder|parsing|resources|tests|installer)/[^` ]+)`", page(path.name))
    assert [name for name in named if not list(DOCS.parent.glob(name))] == []
