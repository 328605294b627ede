"""The build backend for pip (PEP 517). It has make build the library, and packs that with the package.

It needs nothing from a package index, so it works offline.
"""

import base64
import hashlib
import os
import re
import subprocess
import sysconfig
import tempfile
import zipfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
METADATA = """Metadata-Version: 2.1
Name: bagley
Version: {version}
Summary: S-parameters of RF circuits, from a netlist to a board
Requires-Python: >=3.9
Requires-Dist: numpy>=1.21
"""


def build_library() -> bytes:
    with tempfile.TemporaryDirectory() as build:
        command = ["make", "-C", str(ROOT), f"-j{os.cpu_count() or 1}", f"BUILD={build}", f"{build}/libbagley.so"]
        if subprocess.run(command, env={"CFLAGS": "-O2", **os.environ}).returncode:
            raise SystemExit("libbagley could not be built; scripts/setup installs what it needs")
        return Path(build, "libbagley.so").read_bytes()


def record_of(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).decode().rstrip("=")
    return f"{name},sha256={digest},{len(content)}\n"


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    version = re.findall(r'define BAGLEY_VERSION "(.*)"', (ROOT / "include/bagley/bagley.h").read_text())[0]
    tag = "py3-none-" + re.sub(r"[-.]", "_", sysconfig.get_platform())
    about = f"bagley-{version}.dist-info"
    files = {f"bagley/{path.name}": path.read_bytes() for path in sorted((HERE / "bagley").iterdir()) if path.is_file()}
    files["bagley/libbagley.so.1"] = build_library()
    files[f"{about}/METADATA"] = METADATA.format(version=version).encode()
    files[f"{about}/WHEEL"] = f"Wheel-Version: 1.0\nGenerator: bagley\nRoot-Is-Purelib: false\nTag: {tag}\n".encode()
    files[f"{about}/RECORD"] = ("".join(record_of(*file) for file in files.items()) + f"{about}/RECORD,,\n").encode()
    name = f"bagley-{version}-{tag}.whl"
    with zipfile.ZipFile(Path(wheel_directory, name), "w", zipfile.ZIP_DEFLATED) as wheel:
        for path, content in files.items():
            wheel.writestr(path, content)
    return name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    raise SystemExit("the package is built from the whole project; make dist packs that")
