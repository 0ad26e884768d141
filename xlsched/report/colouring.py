"""Which colour each case gets, and the legend that says why."""

import math
from dataclasses import replace
from itertools import cycle

from xlsched.domain.priority import natural_key
from xlsched.domain.week import Case, ColourBy
from xlsched.report import look
from xlsched.report.board import Board
from xlsched.report.page import Style

CELL = Style(
    colour=look.INK, size=10, wrap=True, align="center", valign="center", border=look.WHITE
)
STANDBY = replace(CELL, fill="#EEF3EA", colour=look.MUTED, size=9, italic=True)
_BREACH = replace(CELL, fill=look.ROSE, colour=look.RED, bold=True)


class Colouring:
    def __init__(self, board: Board) -> None:
        self._board = board
        self._by_priority = board.week.settings.colour_by is ColourBy.PRIORITY
        self._group = self._priority_bands() if self._by_priority else self._categories()
        names = list(dict.fromkeys(self._group.values()))
        if not self._by_priority:
            names.sort(key=natural_key)
        fills = look.PRIORITY_FILLS if self._by_priority else look.CATEGORY_FILLS
        self._fill = dict(zip(names, cycle(fills)))

    def style(self, case: Case) -> Style:
        if case.patient in self._board.in_breach:
            return _BREACH
        style = replace(CELL, fill=self._fill[self._group[case.patient]])
        if self._board.week.patient[case.patient].special:
            style = self._special(style)
        return replace(style, colour=look.RED) if self._board.minutes_late(case) else style

    def legend(self) -> list[tuple[str, Style]]:
        board, neutral = self._board, replace(CELL, fill=look.MIST)
        entries = [(name, replace(CELL, fill=fill)) for name, fill in self._fill.items()]
        if any(board.week.patient[case.patient].special for case in board.plan.cases):
            entries.append(("ESPECIAL: va a primera hora", self._special(neutral)))
        if board.indicators.overtime:
            entries.append(("SOBREPASO: pasa del horario", replace(neutral, colour=look.RED)))
        if board.plan.standbys:
            entries.append(("Condicional: entra si se cae un caso", STANDBY))
        if board.in_breach:
            entries.append(("REVISAR: no cumple una regla", _BREACH))
        return entries

    def _special(self, style: Style) -> Style:
        """Amber stands out among blues, but would pass for one more surgeon or specialty."""
        return replace(style, bold=True, fill=look.AMBER if self._by_priority else style.fill)

    def _priority_bands(self) -> dict[str, str]:
        rank = self._board.week.rank
        booked = sorted({case.patient for case in self._board.plan.cases}, key=rank.__getitem__)
        size = math.ceil(len(booked) / len(look.PRIORITY_FILLS)) or 1
        groups: dict[str, str] = {}
        for start in range(0, len(booked), size):
            band = booked[start : start + size]
            ends = dict.fromkeys(str(rank[patient]) for patient in (band[0], band[-1]))
            groups |= dict.fromkeys(band, f"Prioridad {' a '.join(ends)}")
        return groups

    def _categories(self) -> dict[str, str]:
        board, week = self._board, self._board.week
        if week.settings.colour_by is ColourBy.SURGEON:
            return {c.patient: board.doctor(c.lead) or "Sin cirujano" for c in board.plan.cases}
        return {
            case.patient: week.patient[case.patient].specialty
            or week.session[case.session].specialty
            or "Sin especialidad"
            for case in board.plan.cases
        }
