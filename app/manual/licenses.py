"""The part of the Licenses page that depends on how the program was installed."""

import re
from importlib.metadata import Distribution, PackageNotFoundError, distribution, requires
from pathlib import Path

import resources

BUNDLED_LIST = "libraries.markdown"  # written into the manual's folder when the Windows packages are built
_LICENSE_NAME = re.compile(r"LICEN[CS]E|COPYING|NOTICE", re.IGNORECASE)
_REQUIRED_NAME = re.compile(r"[\w.-]+")


def declared_license(package: Distribution) -> str:
    about = package.metadata.json
    classes = [line.rpartition(" :: ")[2] for line in about.get("classifier", []) if line.startswith("License ::")]
    declared = str(about.get("license_expression") or about.get("license") or " or ".join(classes))
    return declared.strip().partition("\n")[0]


def license_files(package: Distribution) -> list[Path]:
    """Return the license texts that came with a wheel's metadata, the main one first."""
    described = [file for file in package.files or () if file.parts[0].endswith(".dist-info")]
    texts = [file for file in described if _LICENSE_NAME.search("/".join(file.parts[1:]))]
    return [Path(str(file.locate())) for file in sorted(texts, key=lambda file: (len(file.parts), file.parts))]


def libraries_section(manual: Path) -> str:
    """List the libraries in Markdown, with links to their texts."""
    bundled = manual / BUNDLED_LIST
    if bundled.exists():
        return bundled.read_text(encoding="utf-8")
    font = _link(resources.FOLDER / "fonts" / "OFL.txt")
    lines = [
        "## Libraries",
        "",
        "This copy carries only its font. The rest were installed beside it, with the texts that their makers give.",
        "",
        "| Library | License | Texts |",
        "|---|---|---|",
        f"| Liberation Sans | OFL-1.1 | {font} |",
    ]
    for package in _required_packages():
        links = ", ".join(map(_link, license_files(package)))
        lines.append(f"| {package.name} {package.version} | {declared_license(package)} | {links} |")
    return "\n".join(lines) + "\n"


def _required_packages() -> list[Distribution]:
    try:
        required = [line for line in requires("msagsync") or () if "extra ==" not in line]
        return [distribution(_REQUIRED_NAME.findall(line)[0]) for line in required]
    except PackageNotFoundError:  # a checkout that was never installed
        return []


def _link(text: Path) -> str:
    return f"[{text.name}](<{text.resolve().as_uri()}>)"
