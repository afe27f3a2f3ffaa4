import re
import tomllib
from pathlib import Path

import pytest

from app.manual.pages import anchor, read_license, read_pages

ROOT = Path(__file__).parents[3]
DOCS = ROOT / "docs"


def test_the_guide_comes_first_and_the_licenses_last():
    names = [page.path.stem for page in read_pages()]
    assert (names[0], names[-1]) == ("guide", "licenses")


def test_the_licenses_page_has_the_programs_own_word_for_word():
    assert (ROOT / "LICENSE").read_text(encoding="utf-8") in read_pages()[-1].markdown


def test_a_wheel_gets_every_page_and_picture():
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    data = settings["tool"]["setuptools"]["package-data"]
    shipped = {path for pattern in [*data["*"], *data["resources.manual"]] for path in DOCS.glob(pattern)}
    assert {path for path in DOCS.rglob("*") if path.is_file()} <= shipped


def test_every_link_stays_within_the_manual_and_finds_its_heading():
    pages = {path.name: path.read_text(encoding="utf-8") for path in DOCS.glob("*.md")}
    places = {path.relative_to(DOCS).as_posix() for path in DOCS.rglob("*")}
    for name, text in pages.items():
        places |= {f"{name}#{anchor(heading)}" for heading in re.findall(r"^#+ (.*)", text, re.MULTILINE)}
    links = [(name, link) for name, text in pages.items() for link in re.findall(r"\]\(([^):]+)\)", text)]
    assert links
    assert [(name, link) for name, link in links if (name + link if link[0] == "#" else link) not in places] == []


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_license_is_read_in_its_own_encoding(tmp_path, encoding):
    path = tmp_path / "LICENSE"
    path.write_text("© Röttsches", encoding=encoding)
    assert read_license(path) == "© Röttsches"
