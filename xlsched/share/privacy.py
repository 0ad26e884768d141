"""The week without whatever identifies a patient. Shared files are drawn from this copy alone."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

from stdnum.cl import rut as chilean_rut

from xlsched.domain.week import Case, Patient, Week
from xlsched.sheets.text import fold

_RUT = re.compile(r"(?<![\d.])(\d{1,3}(?:[. ]?\d{3}){2})(\s?[-‐-―]\s?)?([\dkK])?(?!\d)")
_PARTICLES = {"de", "del", "la", "las", "los", "y"}


class Mask:
    def __init__(self, week: Week) -> None:
        self._ids: dict[str, str] = {}
        seen = Counter[str](patient.id for patient in week.patients)
        # By ID, so that a mask does not change when the list is reordered.
        for patient in sorted(week.patients, key=lambda patient: patient.id):
            if (masked := _masked_id(patient)) != patient.id:
                seen[masked] += 1
                masked += f" ({seen[masked]})" if seen[masked] > 1 else ""
            self._ids[patient.id] = masked

    def id(self, patient: str) -> str:
        return self._ids[patient]

    def cases(self, cases: Iterable[Case]) -> tuple[Case, ...]:
        return tuple(replace(case, patient=self.id(case.patient)) for case in cases)

    def week(self, week: Week) -> Week:
        patients = tuple(
            replace(p, id=self.id(p.id), name=initials(p.name), rut="", age=None, diagnosis="")
            for p in week.patients
        )
        return replace(week, patients=patients, previous=self.cases(week.previous))


def initials(name: str) -> str:
    words = [word for word in re.findall(r"[^\W\d_]+", name) if word.lower() not in _PARTICLES]
    return "".join(f"{word[0].upper()}." for word in words[:4])


def _masked_id(patient: Patient) -> str:
    own = re.sub(r"\D", "", patient.rut[:-1])

    def hide(found: re.Match[str]) -> str:
        digits = re.sub(r"[^\dkK]", "", found[0])
        is_rut = found[2] or "." in found[0] or chilean_rut.is_valid(digits)
        return f"***{digits[-4:]}" if is_rut or (own and own in digits) else found[0]

    words = set(re.findall(r"[^\W\d]{3,}", fold(patient.id)))
    # Some lists have no code, and put the name where the ID goes.
    if words & set(fold(patient.name).split()) or (
        len(words) > 1 and not re.search(r"\d", patient.id)
    ):
        return initials(patient.id)
    return _RUT.sub(hide, patient.id)
