"""Installs bankcap from a wheel, in an environment that borrows only its dependencies."""

import csv
import shutil
import subprocess
import sys
import sysconfig
import venv

from tests.support import ROOT

NOT_SOURCE = shutil.ignore_patterns(".*", "__pycache__", "*.egg-info", "build", "bankcap-*")


def install_wheel(environment):
    venv.create(environment, symlinks=True)
    python = environment / "bin" / "python"
    # From a copy, since setuptools leaves its build folder in the source.
    source = shutil.copytree(ROOT, environment / "source", ignore=NOT_SOURCE)
    pip = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
    offline = ["--no-deps", "--no-index"]
    build = [*pip, "wheel", *offline, "--no-build-isolation", "--wheel-dir", environment, source]
    subprocess.run(build, check=True)
    shutil.rmtree(source)
    (wheel,) = environment.glob("*.whl")
    subprocess.run([*pip, "--python", python, "install", *offline, wheel], check=True)
    # A folder named in a .pth file does not have its own read, so the checkout stays out of sight.
    (_packages(environment) / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    return python


def changes_since_install(environment):
    packages = _packages(environment)
    (record,) = packages.glob("bankcap-*.dist-info/RECORD")
    installed = {name for name, *_ in csv.reader(record.read_text().splitlines())}
    newest = (packages / "dependencies.pth").stat().st_mtime_ns
    return {
        name
        for file in packages.rglob("*")
        if file.is_file() and (name := str(file.relative_to(packages))) != "dependencies.pth"
        if name not in installed or file.stat().st_mtime_ns > newest
    }


def _packages(environment):
    (packages,) = environment.glob("lib/*/site-packages")
    return packages
