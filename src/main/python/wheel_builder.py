"""Builds the wheel for pip (PEP 517). Maven makes the jar, so no other tool has to be fetched."""

import base64
import hashlib
import shutil
import subprocess
import tomllib
import zipfile
from pathlib import Path
from xml.etree import ElementTree

HERE = Path(__file__).resolve().parent
CHECKOUT = HERE.parents[2]


def _jar(version: str) -> bytes:
    maven = shutil.which("mvn")
    if maven is None:
        raise SystemExit("error: Maven is missing. Install it to build cycledb.")
    options = ["-B", "-q", "-Dquick", "-Dmaven.test.skip"]
    subprocess.run([maven, *options, "package"], cwd=CHECKOUT, check=True)
    return (CHECKOUT / "target" / f"cycledb-{version}-cli.jar").read_bytes()


def _metadata(version: str) -> str:
    project = tomllib.loads((HERE / "pyproject.toml").read_text("utf-8"))["project"]
    fields = [
        ("Metadata-Version", "2.1"),
        ("Name", project["name"]),
        ("Version", version),
        ("Summary", project["description"]),
        ("Requires-Python", project["requires-python"]),
        *(("Requires-Dist", each) for each in project["dependencies"]),
    ]
    return "".join(f"{key}: {value}\n" for key, value in fields)


def _record(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(content)}\n"


def build_wheel(
    wheel_directory: str, config_settings: object = None, metadata_directory: object = None
) -> str:
    """Writes the wheel, with the jar and its launchers inside, and returns its name."""
    version = ElementTree.parse(CHECKOUT / "pom.xml").findtext("{*}version", "")
    info = f"cycledb-{version}.dist-info"
    files = {f"cycledb/{path.name}": path.read_bytes() for path in HERE.glob("cycledb/*.py")}
    files |= {
        "cycledb/py.typed": b"",
        "cycledb/bin/cycledb": (CHECKOUT / "cycledb").read_bytes(),
        "cycledb/bin/cycledb.cmd": (CHECKOUT / "src/assembly/cycledb.cmd").read_bytes(),
        "cycledb/lib/cycledb.jar": _jar(version),
        f"{info}/METADATA": _metadata(version).encode(),
        f"{info}/WHEEL": b"Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
    }
    record = "".join(_record(*each) for each in files.items()) + f"{info}/RECORD,,\n"
    name = f"cycledb-{version}-py3-none-any.whl"
    with zipfile.ZipFile(Path(wheel_directory, name), "w") as wheel:
        for path, content in (files | {f"{info}/RECORD": record.encode()}).items():
            wheel.writestr(path, content)
    return name
