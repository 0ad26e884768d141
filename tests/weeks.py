"""Weeks for tests that need no workbook."""

import csv
import datetime as dt
from pathlib import Path

from xlsched.domain.week import (
    AFTERNOON_START,
    DAYS,
    MORNING_START,
    Block,
    Case,
    CaseStatus,
    Doctor,
    Intervention,
    Operation,
    Patient,
    PatientStatus,
    Pin,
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


def case(patient, session, start=MORNING_START, surgeons="ab", status=CaseStatus.PLANNED):
    lead, assistant = (letter.strip() for letter in surgeons)
    return Case(str(patient), str(session), start, lead, assistant, status)


def random_week(rng, sessions=4, patients=7, pins=0.0):
    """A small week in which every rule has a fair chance of mattering."""
    places = [(day, room, block) for day in (0, 1) for room in "12" for block in Block]
    listed = []
    for day, room, block in rng.sample(places, len(places)):
        drawn = session(
            f"j{len(listed)}",
            day,
            block,
            rng.choice((90, 120, 150))
            * (3 if block is Block.WHOLE_DAY and rng.random() < 0.3 else 1),
            sorted(rng.sample("abcde", rng.choice((1, 2, 2, 3, 3, 3, 4)))),
            room,
            overtime=rng.choice((0, 0, 30)),
            specialty=rng.choice(("", "", "", "Urología")),
        )
        if len(listed) < sessions and not any(s.room == room and s.overlaps(drawn) for s in listed):
            listed.append(drawn)
    kinds = [
        Intervention("x", leads=frozenset("abcde")),
        Intervention("y", leads=frozenset(rng.sample("abcde", 2))),
        Intervention("z", leads=frozenset(rng.sample("abcde", 3)), rooms=frozenset("1")),
    ]
    return small_week(
        [_random_patient(rng, n, listed, pins) for n in range(1, patients + 1)],
        listed,
        kinds,
        overtime_cap=rng.choice((None, None, 0, 1)),
        turnover=rng.choice((0, 0, 10)),
        slack=rng.choice((0, 0, 0, 0.1)),
    )


def _random_patient(rng, id, sessions, pins):
    def sometimes(chance, value, otherwise=None):
        return value if rng.random() < chance else otherwise

    one = rng.choice(sessions)
    half = rng.choice((Block.MORNING, Block.AFTERNOON))
    pin = rng.choice((Pin(), Pin(), Pin(one.day), Pin(one.day, half), Pin(session=one.id)))
    return patient(
        id,
        sometimes(0.98, rng.choice((20, 30, 45, 60, 60, 80, 90, 120))),
        rng.choice("xxyz"),
        special=rng.random() < 0.2,
        surgeon=sometimes(0.25, rng.choice("abcde")),
        age=rng.choice((None, 0.5, 2, 7, 7, 40)),
        rut=sometimes(0.1, "1-9", ""),
        specialty=sometimes(0.15, "Plástica", ""),
        unavailable=frozenset(sometimes(0.2, [(one.day, half)], ())),
        barred_sessions=frozenset(sometimes(0.15, [rng.choice(sessions).id], ())),
        pin=sometimes(pins, pin),
        status=sometimes(0.03, PatientStatus.PAUSED, PatientStatus.WAITING),
    )
