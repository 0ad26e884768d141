"""Weeks for tests that need no workbook."""

import csv
import datetime as dt
from pathlib import Path

from xlsched.domain.week import (
    AFTERNOON_START,
    DAYS,
    MORNING_START,
    Block,
    Doctor,
    Intervention,
    Operation,
    Patient,
    Session,
    Settings,
    Week,
)

MONDAY = dt.date(2009, 8, 10)
REAL_WEEK = Path(__file__).parents[1] / "workbook_templates" / "hlcm-2009"
REAL_OPTIMUM = {str(n) for n in (*range(1, 24), 26, 28, 30, 31, 34, 39, 53, 71)}


def session(id, day=0, block=Block.MORNING, minutes=300, doctors="ab", room="1", **more):
    more.setdefault("start", AFTERNOON_START if block is Block.AFTERNOON else MORNING_START)
    return Session(str(id), room, day, block, minutes, doctors=tuple(doctors), **more)


def patient(id, minutes=60, intervention="x", **more):
    return Patient(str(id), intervention, minutes, **more)


def small_week(patients, sessions, interventions=(), previous=(), today=None, **settings):
    """Doctors are the letters a to f; all can lead whatever `interventions` leaves unsaid."""
    doctors = {letter: Doctor(letter) for letter in "abcdef"}
    known = {
        p.intervention: Intervention(p.intervention, leads=frozenset(doctors)) for p in patients
    }
    known |= {intervention.id: intervention for intervention in interventions}
    settings = Settings(MONDAY, **settings)
    return Week(
        settings, tuple(patients), tuple(sessions), doctors, known, tuple(previous), (), today
    )


def rows(name):
    with (REAL_WEEK / f"{name}.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def real_week(free_surgeons=False, overtime=0, **settings):
    doctors = {r["ID"]: Doctor(r["ID"], r["Nombre"], int(r["Ocupación"])) for r in rows("medicos")}
    skills = rows("habilidades")
    interventions = {
        code: Intervention(code, leads=frozenset(r["Médico"] for r in skills if r[code] == "1"))
        for code in list(skills[0])[1:]
    }
    roster = {r["Jornada"]: [d for d in doctors if r[d] == "1"] for r in rows("turnos")}
    sessions = tuple(
        session(
            r["ID"],
            DAYS.index(r["Día"]),
            Block(r["Bloque"]),
            int(r["Minutos"]),
            roster[r["ID"]],
            r["Pabellón"],
            overtime=overtime,
        )
        for r in rows("jornadas")
    )
    patients = tuple(
        patient(
            r["ID"],
            int(r["Tiempo"]),
            r["Intervención"],
            special=r["Especial"] == "1",
            surgeon=None if free_surgeons or r["Médico"] == "0" else r["Médico"],
            priority=int(r["ID"]),
        )
        for r in rows("pacientes")
    )
    history = tuple(
        Operation(int(r["Duración real"]), p.intervention, p.surgeon or "", p.minutes)
        for p, r in zip(patients, rows("duraciones"), strict=True)
    )
    return Week(
        Settings(MONDAY, **settings), patients, sessions, doctors, interventions, (), history
    )
