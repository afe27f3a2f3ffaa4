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
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))  # run as a script, and `installer` is never installed

from app.manual.licenses import BUNDLED_LIST
from installer import libraries, notices
from resources import FOLDER, VERSION

HERE = Path(__file__).resolve().parent
WORK, DIST = HERE.parent / "build" / "windows", HERE.parent / "dist"
PROGRAM = WORK / "MSAG Sync"
RUNTIME = PROGRAM / "runtime"
PACKAGES = RUNTIME / libraries.SITE
# The same version as this Python, so that the bytecode compiled here is the bytecode used there.
PYTHON = f"{sys.version_info.major}.{sys.version_info.minor}"
WINDOWS_ONLY = ["colorama", "tzdata"]  # pip judges dependencies' markers by the machine that it runs on
CONDA_CREATE = ["micromamba", "create", "--yes", "--quiet", "--override-channels", "--channel", "conda-forge"]
UNUSED_RUNTIMES = ["vcamp140.dll", "vccorlib140.dll", "vcomp140.dll"]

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
    *UNUSED_RUNTIMES,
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
    "pyarrow/*azure*",
    "pyarrow/*gcs*",
    "pyarrow/*s3*",
    "PIL/_avif*",
    "PIL/_imagingft*",
    "PIL/_imagingtk*",
    "numpy/f2py/src",
    *(f"shiboken6/{name}" for name in UNUSED_RUNTIMES),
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


def fetch_python() -> dict[str, Path]:
    """Lay out a Windows Python, and return the folder of each conda package that it came from."""
    prefix = WORK / "conda"
    call(*CONDA_CREATE, "--prefix", prefix, "--platform", "win-64", f"python={PYTHON}")
    shutil.copytree(prefix, RUNTIME)
    for library in (prefix / "Library" / "bin").glob("*.dll"):
        if not (RUNTIME / library.name).exists():  # beside the modules that load them, so that PATH does not matter
            shutil.copy(library, RUNTIME / "DLLs")
    remove(RUNTIME, UNUSED_IN_PYTHON)
    if os.name != "nt":  # on Linux, conda puts pip under a second, lower-case lib
        remove(RUNTIME, ["lib", "bin"])
    records = [json.loads(path.read_bytes()) for path in (prefix / "conda-meta").glob("*.json")]
    return {record["name"]: Path(record["extracted_package_dir"]) for record in records}


def fetch_license_texts(names: set[str]) -> dict[str, Path]:
    """Unpack conda packages for their license texts alone, and return the folder of each."""
    cache = WORK / "texts"
    command = [*CONDA_CREATE, "--prefix", str(WORK / "unused"), "--no-deps", "--download-only", *sorted(names)]
    subprocess.run(command, check=True, env={**os.environ, "CONDA_PKGS_DIRS": str(cache)})
    return {json.loads(path.read_bytes())["name"]: path.parents[1] for path in cache.rglob("info/index.json")}


def fetch_packages() -> None:
    """Install the program with Windows wheels."""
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
    prune_qt()
    remove(PACKAGES, UNUSED_IN_PACKAGES)
    shutil.copy(HERE / "sitecustomize.py", PACKAGES)


def write_licenses(python_packages: dict[str, Path]) -> None:
    catalog = libraries.read_catalog()
    wanted = {entry.conda for entry in catalog.values() if entry.conda}
    conda = fetch_license_texts(wanted - set(python_packages)) | python_packages
    try:
        shipped = libraries.account_for(RUNTIME, catalog, conda)
    except libraries.UnaccountedError as error:
        sys.exit(str(error))
    page = PACKAGES / "resources" / "manual" / BUNDLED_LIST
    notices.write_notices(shipped, libraries.crates_in(RUNTIME), PROGRAM / "licenses", page)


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
    python_packages = fetch_python()
    fetch_packages()
    write_licenses(python_packages)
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
