"""Prints those of a list's packages that Python 3.12 needs on Windows, without their conditions."""

import sys
from pathlib import Path

from pip._vendor.packaging.requirements import Requirement

WINDOWS = {
    "os_name": "nt",
    "sys_platform": "win32",
    "platform_machine": "AMD64",
    "python_version": "3.12",
    "python_full_version": "3.12.0",
}

for line in Path(sys.argv[1]).read_text().splitlines():
    if not line.startswith("#"):
        package = Requirement(line)
        if package.marker is None or package.marker.evaluate(WINDOWS):
            print(f"{package.name}{package.specifier}")
