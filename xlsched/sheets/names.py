"""The sheets that the product writes."""

HOME = "Inicio"
TIMETABLE = "Tabla"
SCHEDULE = "Programación"
LEFT_OUT = "No programados"
CHANGES = "Cambios de tabla"
INDICATORS = "Indicadores"
NOTICES = "Avisos"
COMPARISON = "Comparación"
ARCHIVE = "Registro de semanas"  # Excel keeps «Historial» for itself
STAMP = "Sello"

OUTCOME_LABEL = "Último resultado"
