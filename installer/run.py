"""Set up a private environment in .venv, then run the program, its tests or its linters.

python installer/run.py demo      (or any other msagsync arguments; none opens the window)
python installer/run.py test      (further arguments go to pytest)
python installer/run.py lint
python installer/run.py python    (further arguments go to the environment's Python)
"""

import hashlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
PINS = ROOT / "installer" / "constraints.txt"
# Qt's wheels carry everything that they need on Windows, but not these on Linux.
QT_PACKAGES = [
    "libegl1",
    "libgl1",
    "libglib2.0-0",
    "libdbus-1-3",
    "libfontconfig1",
    "libxkbcommon0",
    "fonts-dejavu-core",
]
DISPLAY_PACKAGES = ["libxcb-cursor0", "libxcb-icccm4", "libxcb-keysyms1", "libxcb-shape0", "libxkbcommon-x11-0"]
PYTEST = ["-m", "pytest", "--numprocesses=logical", "--maxprocesses=4", "--dist=loadfile"]
QT_PROBE = (
    "from PySide6 import QtGui, QtWidgets; a = QtWidgets.QApplication([]); exit(not QtGui.QFontDatabase.families())"
)


def call(*command: "str | Path") -> None:
    if status := subprocess.run(command, check=False).returncode:
        sys.exit(status)


def install_system_packages(packages: "list[str]") -> None:
    if not shutil.which("apt-get"):
        sys.exit(f"Install your system's equivalents of {' '.join(packages)}, then run this again.")
    as_root = ["sudo"] if shutil.which("sudo") and not os.access("/var/lib/dpkg", os.W_OK) else []
    call(*as_root, "apt-get", "update", "-qq")
    call(*as_root, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "install", "-y", "-qq", *packages)


def prepare(extras: str) -> None:
    """Install the project, unless this environment already has it as it is now described."""
    stamp = ENVIRONMENT / f"installed{extras}.txt"
    wanted = hashlib.sha256(os.fsencode(ROOT) + (ROOT / "pyproject.toml").read_bytes() + PINS.read_bytes()).hexdigest()
    if stamp.exists() and stamp.read_text(encoding="ascii") == wanted:
        return
    print("Setting up in .venv. This happens once, and needs the internet.", file=sys.stderr)
    if subprocess.run([sys.executable, "-m", "venv", ENVIRONMENT], check=False).returncode:
        install_system_packages(["python3-venv"])
        call(sys.executable, "-m", "venv", ENVIRONMENT)
    call(PYTHON, "-m", "pip", "install", "--quiet", "--constraint", PINS, "--editable", f"{ROOT}{extras}")
    stamp.write_text(wanted, encoding="ascii")


def prepare_qt(platform: str, packages: "list[str]") -> None:
    probe = [str(PYTHON), "-I", "-c", QT_PROBE]
    environment = {**os.environ, "QT_QPA_PLATFORM": platform}
    if sys.platform == "linux" and subprocess.run(probe, env=environment, capture_output=True, check=False).returncode:
        install_system_packages(packages)


def main(arguments: "list[str]") -> None:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("MSAG Sync needs Python 3.11 or newer.")
    command = arguments[0] if arguments else ""
    if command not in ("test", "lint", "python"):
        prepare("")
        if not arguments and os.environ.get("DISPLAY"):
            prepare_qt("xcb", QT_PACKAGES + DISPLAY_PACKAGES)
        call(PYTHON, "-I", "-m", "app", *arguments)  # isolated, or an app.py in the working folder would run instead
        return
    prepare("[dev]")
    os.chdir(ROOT)
    if command == "lint":
        call(PYTHON, "-m", "ruff", "check", ".")
        call(PYTHON, "-m", "ruff", "format", "--check", ".")
        call(PYTHON, "-m", "mypy")
    else:
        prepare_qt("offscreen", QT_PACKAGES)
        program = PYTEST if command == "test" else []
        call(PYTHON, *program, *arguments[1:])


if __name__ == "__main__":
    main(sys.argv[1:])
