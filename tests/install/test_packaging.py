"""Installed outside the checkout, the package has all that it needs."""

import os
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


def run(*command, **options):
    ran = subprocess.run(command, capture_output=True, text=True, check=False, **options)
    assert ran.returncode == 0, ran.stderr
    return ran.stdout


def pip(*arguments):
    run(sys.executable, "-m", "pip", *arguments, "--no-deps", "--no-build-isolation")


@pytest.fixture
def checkout(tmp_path):
    folder = tmp_path / "checkout"
    for name in ("xlsched", "workbook_templates"):
        shutil.copytree(ROOT / name, folder / name)
    for name in ("pyproject.toml", "README.md", ".gitignore"):
        shutil.copy(ROOT / name, folder)
    return folder


def as_wheel(checkout):
    pip("wheel", checkout, "--wheel-dir", checkout.parent)
    return next(checkout.parent.glob("*.whl"))


def as_git_url(checkout):
    author = ("-c", "user.name=test", "-c", "user.email=test@example.org")
    for arguments in (("init",), ("add", "."), (*author, "commit", "-m", "all")):
        run("git", *arguments, cwd=checkout)
    return f"git+{checkout.as_uri()}"


@pytest.mark.parametrize("source", [as_wheel, as_git_url])
def test_the_example_runs(checkout, tmp_path, source):
    pip("install", source(checkout), "--target", tmp_path / "site")
    shutil.rmtree(checkout)
    # -S leaves out the link to this checkout, so the dependencies are named by their folder.
    path = os.pathsep.join([str(tmp_path / "site"), sysconfig.get_path("purelib")])
    command = (sys.executable, "-S", tmp_path / "site/bin/xlsched", "ejemplo")
    assert "31 pacientes" in run(*command, cwd=tmp_path, env=os.environ | {"PYTHONPATH": path})
