"""Builds the packages for pip (PEP 517) round Maven's archive, so that no other tool is fetched."""

import base64
import hashlib
import io
import shutil
import subprocess
import tarfile
import tomllib
import zipfile
from pathlib import Path
from xml.etree import ElementTree

HERE = Path(__file__).resolve().parent

# A source package has the archive under this name, since it has no checkout to build it in.
PROGRAM = "program.zip"


def _archive() -> bytes:
    if (HERE / PROGRAM).exists():
        return (HERE / PROGRAM).read_bytes()
    maven = shutil.which("mvn")
    if maven is None:
        raise SystemExit("error: Maven is missing. Install it to build cycledb.")
    checkout = HERE.parents[2]
    options = ["-B", "-q", "-Dquick", "-Dmaven.test.skip"]
    subprocess.run([maven, *options, "package"], cwd=checkout, check=True)
    version = ElementTree.parse(checkout / "pom.xml").findtext("{*}version", "")
    return (checkout / "target" / f"cycledb-{version}-bin.zip").read_bytes()


def _unpacked(archive: bytes) -> tuple[str, dict[str, bytes]]:
    """Its one folder, which is cycledb-VERSION, and the files in that."""
    with zipfile.ZipFile(io.BytesIO(archive)) as packed:
        names = [name for name in packed.namelist() if not name.endswith("/")]
        return names[0].split("/")[0], {name.split("/", 1)[1]: packed.read(name) for name in names}


def _sources() -> dict[str, bytes]:
    return {f"cycledb/{path.name}": path.read_bytes() for path in HERE.glob("cycledb/*.py")}


def _metadata(folder: str) -> bytes:
    project = tomllib.loads((HERE / "pyproject.toml").read_text("utf-8"))["project"]
    fields = [
        ("Metadata-Version", "2.1"),
        ("Name", project["name"]),
        ("Version", folder.removeprefix("cycledb-")),
        ("Summary", project["description"]),
        ("Requires-Python", project["requires-python"]),
        *(("Requires-Dist", each) for each in project["dependencies"]),
    ]
    return "".join(f"{key}: {value}\n" for key, value in fields).encode()


def _record(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(content)}\n"


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    """Writes the source package, and returns its name."""
    archive = _archive()
    folder, _ = _unpacked(archive)
    files = _sources() | {PROGRAM: archive, "PKG-INFO": _metadata(folder)}
    files |= {name: (HERE / name).read_bytes() for name in ("pyproject.toml", "wheel_builder.py")}
    with tarfile.open(Path(sdist_directory, f"{folder}.tar.gz"), "w:gz") as sdist:
        for path, content in files.items():
            entry = tarfile.TarInfo(f"{folder}/{path}")
            entry.size = len(content)
            sdist.addfile(entry, io.BytesIO(content))
    return f"{folder}.tar.gz"


def build_wheel(
    wheel_directory: str, config_settings: object = None, metadata_directory: object = None
) -> str:
    """Writes the wheel, with the jar, its launchers and its licences, and returns its name."""
    folder, program = _unpacked(_archive())
    info = f"{folder}.dist-info"
    files = _sources()
    for path, content in program.items():
        if path.startswith(("bin/", "lib/")):
            files[f"cycledb/{path}"] = content
        elif path.startswith(("licences/", "THIRD-PARTY")):
            files[f"{info}/licenses/{path.removeprefix('licences/')}"] = content
    files |= {
        "cycledb/py.typed": b"",
        # The launcher fills these two, and pip removes them because they are listed here.
        "cycledb/lib/classes.jsa": b"",
        "cycledb/lib/classes.for": b"",
        f"{info}/METADATA": _metadata(folder),
        f"{info}/WHEEL": b"Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
    }
    record = "".join(_record(*each) for each in files.items()) + f"{info}/RECORD,,\n"
    name = f"{folder}-py3-none-any.whl"
    with zipfile.ZipFile(Path(wheel_directory, name), "w") as wheel:
        for path, content in (files | {f"{info}/RECORD": record.encode()}).items():
            wheel.writestr(path, content)
    return name
