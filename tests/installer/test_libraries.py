import json
import re
from pathlib import Path

import pytest

from app.manual.licenses import BUNDLED_LIST, libraries_section
from installer.build import USED_IN_QT
from installer.libraries import HERE, SITE, Entry, UnaccountedError, account_for, crates_in, read_catalog
from installer.notices import write_notices

TERMS = "Terms. " * 100
GEOS = "Lib/site-packages/shapes.libs/GEOS-0123456789abcdef0123456789abcdef.dll"
GEOS_ENTRY = {"license": "LGPL-2.1", "files": ["geos.dll"], "conda": "geos", "source": "https://example.org/geos"}


def write(path, text=""):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")


def wheel(runtime, name, files, declared="MIT"):
    about = runtime / SITE / f"{name}-1.0.dist-info"
    write(about / "METADATA", f"Name: {name}\nVersion: 1.0\nLicense-Expression: {declared}\n")
    write(about / "RECORD", "".join(f"{about.name}/{file},,\n" for file in files))
    for file, text in files.items():
        write(about / file, text)


def bill(name, terms, scope="required"):
    crate = {"name": name, "version": "1", "purl": f"pkg:cargo/{name}", "scope": scope}
    return {"sboms/bill.json": json.dumps({"components": [{**crate, "licenses": [{"expression": terms}]}]})}


@pytest.fixture
def runtime(tmp_path):
    """One wheel with two license texts of one name, and one DLL whose text is in a conda package."""
    runtime = tmp_path / "MSAG Sync" / "runtime"
    wheel(runtime, "shapes", {"licenses/LICENSE": f"Shapes. {TERMS}", "licenses/hull/LICENSE": f"Hull. {TERMS}"})
    write(runtime / GEOS)
    write(tmp_path / "geos" / "info" / "licenses" / "COPYING", f"GEOS. {TERMS}")
    return runtime


def account(runtime, **changes):
    catalog = {"GEOS": Entry(**GEOS_ENTRY | changes), "Absent": Entry(license="MIT", files=["absent.dll"])}
    return account_for(runtime, catalog, {"geos": runtime.parents[1] / "geos"})


def test_what_is_shipped_is_listed_and_nothing_else(runtime):
    assert [(each.name, each.version, each.license, each.files) for each in account(runtime)] == [
        ("GEOS", "", "LGPL-2.1", [Path(GEOS)]),
        ("shapes", "1.0", "MIT", []),
    ]


@pytest.mark.parametrize("file", ["DLLs/new.dll", "Lib/site-packages/shapes/NEW.DLL", "tool.exe", "Lib/face.ttf"])
def test_a_binary_that_no_library_claims_stops_the_build(runtime, file):
    write(runtime / file)
    with pytest.raises(UnaccountedError, match=f"{file} belongs to no known library"):
        account(runtime)


@pytest.mark.parametrize(
    ("files", "declared", "problem"),
    [
        ({}, "MIT", "extra has no license text"),
        ({"LICENSE": "See the file LICENCE."}, "MIT", "extra has no license text"),
        ({"LICENSE": TERMS}, "", "extra names no license"),
        ({"LICENSE": TERMS}, "MPL-2.0", "extra is copyleft, and has no source"),
        ({"LICENSE": TERMS, **bill("zipper", "MIT")}, "MIT", "the crate zipper"),
        ({"LICENSE": TERMS, **bill("zipper", "Apache-2.0 AND Zlib")}, "MIT", "the crate zipper"),
    ],
)
def test_a_wheel_that_lacks_its_papers_stops_the_build(runtime, files, declared, problem):
    wheel(runtime, "extra", files, declared)
    with pytest.raises(UnaccountedError, match=problem):
        account(runtime)


def test_a_crate_passes_if_it_offers_apache_or_has_a_text_or_is_not_compiled_in(runtime):
    bills = [bill("either", "MIT OR Apache-2.0"), bill("listed", "MIT"), bill("tool", "MIT", scope="excluded")]
    for at, files in enumerate(bills):
        wheel(runtime, f"extra{at}", {"LICENSE": TERMS, **files})
    account(runtime, crates=["listed"])
    assert [crate.name for crate in crates_in(runtime)] == ["either", "listed"]


def test_help_links_to_a_copy_of_every_text_and_the_readme_names_each_dll_and_source(runtime):
    manual = runtime / SITE / "resources" / "manual"
    write_notices(account(runtime), [], runtime.parent / "licenses", manual / BUNDLED_LIST)
    copies = [(manual / link).resolve() for link in re.findall(r"\(<(.*?)>\)", libraries_section(manual))]
    assert [copy.read_text(encoding="utf-8").split()[0] for copy in copies] == ["GEOS.", "Shapes.", "Hull."]
    assert [copy.name for copy in copies] == ["COPYING.txt", "LICENSE.txt", "hull-LICENSE.txt"]
    readme = (runtime.parent / "licenses" / "README.txt").read_text(encoding="utf-8")
    assert GEOS.replace("/", "\\") in readme and "source: https://example.org/geos" in readme


def test_the_catalog_uses_exactly_the_texts_that_are_kept_for_it():
    used = {name for entry in read_catalog().values() for name in entry.texts}
    assert used == {path.name for path in (HERE / "licenses").iterdir()}


def test_the_catalog_claims_every_dll_that_is_kept_of_qt():
    entries = read_catalog().values()
    kept = [Path(name) for name in USED_IN_QT if name.endswith(".dll") and "*" not in name]
    assert kept and [file for file in kept if not any(entry.claims(file) for entry in entries)] == []
