"""Build the per-user Windows installer and the portable zip into dist/, on Linux or Windows.

Needs micromamba, for a Windows Python from conda-forge, and NSIS. Run it as
``python installer/run.py python installer/build.py``.
"""

import compileall
import json
import os
import py_compile
import shutil
import subprocess
import sys
from importlib.metadata import Distribution, distributions
from pathlib import Path

from resources import FOLDER, VERSION

HERE = Path(__file__).resolve().parent
WORK, DIST = HERE.parent / "build" / "windows", HERE.parent / "dist"
PROGRAM = WORK / "MSAG Sync"
RUNTIME = PROGRAM / "runtime"
PACKAGES = RUNTIME / "Lib" / "site-packages"
# The same version as this Python, so that the bytecode compiled here is the bytecode used there.
PYTHON = f"{sys.version_info.major}.{sys.version_info.minor}"
WINDOWS_ONLY = ["colorama", "tzdata"]  # pip judges dependencies' markers by the machine that it runs on

UNUSED_IN_PYTHON = [
    "Library",
    "Scripts",
    "Tools",
    "include",
    "libs",
    "etc",
    "share",
    "conda-meta",
    "lib/python*",
    "**/*.pdb",
    "Lib/site-packages/*",
    "Lib/test",
    "Lib/idlelib",
    "Lib/tkinter",
    "Lib/turtledemo",
    "Lib/ensurepip",
    "Lib/lib2to3",
    "Lib/venv",
    "DLLs/_tkinter*",
    "DLLs/_test*",
    "DLLs/tcl*",
    "DLLs/tk*",
    "**/__pycache__",
]
UNUSED_IN_PACKAGES = [
    "bin",
    "**/tests",
    "**/*.pyi",
    "**/*.lib",
    "**/*.pxd",
    "**/*.pyx",
    "**/*.pxi",
    "**/*.h",
    "**/direct_url.json",
    "pyarrow/include",
    "pyarrow/src",
    "pyarrow/*flight*",
    "pyarrow/*substrait*",
    "pyarrow/*parquet*",
    "pyarrow/*dataset*",
    "numpy/f2py/src",
    "reportlab/fonts",  # one is under the GPL, and documents use the program's own
]
USED_IN_QT = [
    "*.py",
    "support/*",
    "pyside6.abi3.dll",
    "msvcp*.dll",
    "vcruntime*.dll",
    "QtCore.pyd",
    "QtGui.pyd",
    "QtWidgets.pyd",
    "QtPrintSupport.pyd",
    "Qt6Core.dll",
    "Qt6Gui.dll",
    "Qt6Widgets.dll",
    "Qt6PrintSupport.dll",
    "Qt6Svg.dll",
    "plugins/platforms/qwindows.dll",
    "plugins/platforms/qoffscreen.dll",
    "plugins/imageformats/qjpeg.dll",  # without it, a map's imagery goes into a PDF at many times the size
    "plugins/imageformats/qsvg.dll",
    "plugins/iconengines/qsvgicon.dll",
]


def call(*command: str | Path) -> None:
    subprocess.run(command, check=True)


def remove(folder: Path, patterns: list[str]) -> None:
    for path in [path for pattern in patterns for path in folder.glob(pattern)]:
        if path.is_dir():
            shutil.rmtree(path)
        else:
            path.unlink(missing_ok=True)


def fetch_python() -> list[str]:
    """Lay out a Windows Python, and return the notices for it and its libraries."""
    prefix, notices = WORK / "conda", []
    call(
        "micromamba",
        "create",
        "--yes",
        "--quiet",
        "--prefix",
        prefix,
        "--platform",
        "win-64",
        "--override-channels",
        "--channel",
        "conda-forge",
        f"python={PYTHON}",
    )
    shutil.copytree(prefix, RUNTIME)
    for library in (prefix / "Library" / "bin").glob("*.dll"):
        if not (RUNTIME / library.name).exists():  # beside the modules that load them, so that PATH does not matter
            shutil.copy(library, RUNTIME / "DLLs")
    for path in sorted((prefix / "conda-meta").glob("*.json")):
        package = json.loads(path.read_text(encoding="utf-8"))
        if package["name"] not in ("pip", "setuptools", "wheel", "packaging", "tk"):
            notices.append(f"{package['name']} {package['version']}: {package.get('license', '')}")
            if (texts := Path(package["extracted_package_dir"]) / "info" / "licenses").exists():
                shutil.copytree(texts, PROGRAM / "licenses" / package["name"])
    remove(RUNTIME, UNUSED_IN_PYTHON)
    if os.name != "nt":  # on Linux, conda puts pip under a second, lower-case lib
        remove(RUNTIME, ["lib", "bin"])
    return notices


def fetch_packages() -> list[str]:
    """Install the program with Windows wheels, and return the notices for them."""
    pip = [sys.executable, "-m", "pip"]
    call(*pip, "wheel", "--quiet", "--no-deps", "--wheel-dir", WORK, HERE.parent)
    target = [
        "--target",
        str(PACKAGES),
        "--platform",
        "win_amd64",
        "--python-version",
        PYTHON,
        "--only-binary=:all:",
        "--no-compile",
    ]
    call(
        *pip,
        "install",
        "--quiet",
        *target,
        "--constraint",
        HERE / "constraints.txt",
        *WORK.glob("msagsync-*.whl"),
        *WINDOWS_ONLY,
    )
    packages = sorted(distributions(path=[str(PACKAGES)]), key=lambda each: each.name.lower())
    notices = [notice(package) for package in packages]
    for package in packages:
        copy_licences(package)
    prune_qt()
    remove(PACKAGES, UNUSED_IN_PACKAGES)
    return notices


def notice(package: Distribution) -> str:
    about = package.metadata.json
    licence = about.get("license_expression") or about.get("license") or "see its folder"
    return f"{package.name} {package.version}: {str(licence).splitlines()[0]}"


def copy_licences(package: Distribution) -> None:
    for file in package.files or ():
        is_licence = any(word in str(file).upper() for word in ("LICEN", "COPYING", "NOTICE"))
        if is_licence and (PACKAGES / file).is_file():
            copy = PROGRAM / "licenses" / package.name / "_".join(file.parts[-2:])
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(PACKAGES / file, copy)


def prune_qt() -> None:
    qt = PACKAGES / "PySide6"
    used = {path for pattern in USED_IN_QT for path in qt.glob(pattern)}
    for path in sorted(qt.rglob("*"), reverse=True):
        if path.is_file() and path not in used:
            path.unlink()
        elif path.is_dir() and not any(path.iterdir()):
            path.rmdir()


def draw_icon(path: Path) -> None:
    from PySide6.QtCore import QSize
    from PySide6.QtGui import QImageReader

    reader = QImageReader(str(FOLDER / "icon.svg"))
    reader.setScaledSize(QSize(128, 128))
    if not reader.read().save(str(path)):
        sys.exit("The icon could not be drawn.")


def compile_script(name: str, output: Path) -> None:
    # Debian's NSIS can make 64-bit programs; the one for Windows makes only 32-bit ones, which work as well.
    settings = {
        "ARCH": "x86" if os.name == "nt" else "amd64",
        "VERSION": VERSION,
        "PROGRAM": PROGRAM,
        "OUTPUT": output,
        "ICON": RUNTIME / "icon.ico",
    }
    call("makensis", "-V2", *(f"-D{setting}={value}" for setting, value in settings.items()), HERE / name)


def main() -> None:
    if missing := [tool for tool in ("micromamba", "makensis") if not shutil.which(tool)]:
        sys.exit(f"Install {' and '.join(missing)} first. On Debian, makensis is in the package nsis.")
    shutil.rmtree(WORK.parent, ignore_errors=True)
    PROGRAM.mkdir(parents=True)
    DIST.mkdir(exist_ok=True)
    notices = fetch_python() + fetch_packages()
    shutil.copytree(HERE / "licenses", PROGRAM / "licenses", dirs_exist_ok=True)
    with (PROGRAM / "licenses" / "README.txt").open("a", encoding="utf-8") as readme:
        readme.write("\n" + "\n".join(notices) + "\n")
    # The user's folder may be read-only, and an installer does not keep the times that ordinary bytecode is checked by.
    compileall.compile_dir(
        RUNTIME / "Lib",
        quiet=2,
        workers=0,
        stripdir=str(PROGRAM),
        invalidation_mode=py_compile.PycInvalidationMode.UNCHECKED_HASH,
    )
    draw_icon(RUNTIME / "icon.ico")
    shutil.copy(HERE / "msagsync.cmd", PROGRAM)
    shutil.copy(HERE.parent / "LICENSE", PROGRAM / "LICENSE.txt")
    compile_script("launcher.nsi", PROGRAM / "MSAG Sync.exe")
    outputs = [DIST / f"msagsync-{VERSION}-setup.exe", DIST / f"msagsync-{VERSION}-portable.zip"]
    compile_script("setup.nsi", outputs[0])
    shutil.make_archive(str(outputs[1].with_suffix("")), "zip", WORK, PROGRAM.name)
    for output in outputs:
        print(f"{output}: {output.stat().st_size / 1e6:.0f} MB")


if __name__ == "__main__":
    main()
