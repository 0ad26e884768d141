"""What `--json` prints. Every key here is public."""

from typing import Any

from xlsched.domain.indicators import Indicators
from xlsched.domain.notices import Notice
from xlsched.domain.plan import Plan
from xlsched.domain.spanish import clock
from xlsched.planning.comparison import Outcome
from xlsched.report.board import Board
from xlsched.report.changes import Change

Json = dict[str, Any]


def of_table(board: Board) -> Json:
    plan = board.plan
    return {
        **_proof(plan),
        "segundos": {"seleccion": round(plan.selection_seconds, 4)},
        "semana": board.week.settings.monday.isoformat(),
        "programados": [
            {
                "paciente": case.patient,
                "jornada": case.session,
                "inicio": clock(case.start),
                "fin": clock(board.week.end(case)),
                "cirujano": case.lead,
                "ayudante": case.assistant,
            }
            for case in plan.cases
        ],
        "no_programados": [
            {"paciente": left.patient, "motivo": left.reason.value, "detalle": left.detail}
            | ({"sugerencia": left.suggestion} if left.suggestion else {})
            for left in plan.left_out
        ],
        "condicionales": [{"paciente": s.patient, "jornada": s.session} for s in plan.standbys],
        "indicadores": _figures(board.indicators),
    }


def of_outcome(outcome: Outcome) -> Json:
    return {
        "nombre": outcome.name,
        **_proof(outcome.plan),
        "segundos": round(outcome.seconds, 3),
        "pacientes": [case.patient for case in outcome.plan.cases],
        "indicadores": _figures(outcome.indicators),
        "riesgo": outcome.overrun_risk,
        "frase": outcome.sentence,
    }


def of_change(change: Change) -> Json:
    before, after = (text.replace("\n", ", ") for text in (change.before, change.after))
    return {"paciente": change.patient, "cambio": change.kind, "antes": before, "ahora": after}


def of_notice(notice: Notice) -> Json:
    return {
        "nivel": notice.level.lower(),
        "hoja": notice.sheet,
        "celda": notice.cell,
        "valor": notice.value,
        "mensaje": notice.message,
        "remedio": notice.remedy,
    }


def _proof(plan: Plan) -> Json:
    state = "optimo" if plan.optimal else "factible"
    return {"metodo": plan.method, "estado": state, "probados": plan.proven}


def _figures(figures: Indicators) -> Json:
    return {
        "minutos": figures.minutes,
        "disponibles": figures.available,
        "utilizacion": round(figures.utilisation, 3),
        "sobrepaso": figures.overtime,
        "primer_excluido": figures.first_left_out,
        "ic_a": figures.priority_index,
    }
