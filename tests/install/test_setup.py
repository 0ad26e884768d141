import hashlib
import shutil
import sys
import tomllib
from pathlib import Path

import click
import pytest
from packaging.requirements import Requirement

from tests.support.books import Book, small, write
from xlsched import addin
from xlsched.install import bundle, diagnosis, setup

PROJECT = tomllib.loads(Path(__file__).parents[2].joinpath("pyproject.toml").read_text("utf-8"))


def faults(ran):
    return [line for line in ran.out.splitlines() if line.startswith("[FALLA]")]


def test_the_diagnosis_follows_the_install(office, xlsched, tmp_path):
    before = xlsched("diagnostico")
    assert (before.status, len(faults(before))) == (1, 1)
    assert "xlsched instalar" in faults(before)[0]
    assert [xlsched("instalar").status, xlsched("instalar").status] == [0, 0]
    assert xlsched("diagnostico").status == 0
    (tmp_path / ".xlsched/bin/python").write_text('#!/bin/sh\nexec /gone/python "$@"\n')
    assert "ya no está" in faults(xlsched("diagnostico"))[0]
    xlsched("desinstalar")
    assert not (tmp_path / ".xlsched").exists()


def test_a_missing_solver_or_spreadsheet_program_is_a_fault(xlsched, monkeypatch):
    xlsched("instalar")
    monkeypatch.setitem(sys.modules, "pulp", None)
    monkeypatch.setattr(shutil, "which", lambda name: None)
    solver, program = faults(xlsched("diagnostico"))
    assert ("optimizador" in solver, "LibreOffice" in program) == (True, True)


def test_a_mac_gets_the_script_that_excel_runs(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setattr(sys, "platform", "darwin")
    setup.install()
    (script,) = (tmp_path / "Library/Application Scripts/com.microsoft.Excel").iterdir()
    assert script.name == f"xlwings-{diagnosis.XLWINGS}.applescript"
    assert b"VbaHandler" in script.read_bytes()


def test_the_launcher_opens_a_scheduled_copy(xlsched, tmp_path, monkeypatch):
    opened = []
    monkeypatch.setattr(addin, "open_file", opened.append)
    assert xlsched("lanzar", write(tmp_path / "Año 1.xlsx", small())).status == 0
    assert [(path.name, len(Book(path).records("Programación"))) for path in opened] == [
        ("Año 1-programado.xlsx", 3)
    ]


def test_a_download_is_used_only_if_its_checksum_is_right(tmp_path):
    (served := tmp_path / "served.zip").write_bytes(b"python")
    right = hashlib.sha256(b"python").hexdigest()
    with pytest.raises(click.ClickException, match="SHA-256"):
        bundle.download(served.as_uri(), right[::-1], tmp_path)
    assert bundle.download(served.as_uri(), right, tmp_path).read_bytes() == b"python"


def test_the_bundle_pins_a_version_of_every_dependency_that_the_package_admits():
    lines = (bundle.WINDOWS_FILES / "requirements.txt").read_text().lower().splitlines()
    pinned = dict(line.split()[0].split("==") for line in lines if line[:1].isalpha())
    for needed in map(Requirement, PROJECT["project"]["dependencies"]):
        assert pinned[needed.name.lower()] in needed.specifier
    assert pinned["xlwings"] == diagnosis.XLWINGS
