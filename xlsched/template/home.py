"""Inicio: three steps, the buttons, and what to do when they do nothing."""

from dataclasses import replace

from xlsched.hosts.xlsx.render import Renderer
from xlsched.report import look
from xlsched.report.page import PLAIN, Page
from xlsched.sheets.names import HOME, OUTCOME_LABEL

MAIN_BUTTON = ("Programar semana", "ProgramarSemana")
OTHER_BUTTONS = {
    ("Revisar tabla", "RevisarTabla"): (
        "Si cambió algo a mano en Programación: comprueba las reglas y vuelve a dibujar la Tabla."
    ),
    ("Compartir", "Compartir"): (
        "Prepara un correo con la tabla en PDF, Excel y calendario, sin los nombres de los "
        "pacientes. Usted lo envía."
    ),
    ("Cerrar semana", "CerrarSemana"): (
        "Al terminar la semana: saca de la lista a los operados, guarda cuánto duraron y pasa a "
        "la siguiente."
    ),
    ("Importar lista", "ImportarLista"): (
        "Agrega a Pacientes una lista de espera del SIGTE, o cualquier planilla con títulos, sin "
        "borrar lo que usted escribió."
    ),
    ("Comparar métodos", "CompararMetodos"): (
        "Muestra qué pasaría con otros métodos, sin cirujano asignado o con sobrepaso. No cambia "
        "la tabla."
    ),
}
_STEPS = {
    "1. Complete los datos": (
        "Llene las hojas de pestaña amarilla: Pacientes, Médicos, Jornadas e Intervenciones. "
        "Después marque con una x los Turnos y las Habilidades."
    ),
    "2. Programe": "{how} Si algo está mal escrito, la hoja Avisos dice dónde y cómo arreglarlo.",
    "3. Vea la Tabla": (
        "Queda en la hoja Tabla, lista para imprimir. En No programados está por qué quedó fuera "
        "cada uno de los demás."
    ),
}
_BY_BUTTON = "Apriete el botón «Programar semana»."
_BY_LAUNCHER = "Guarde este libro y arrástrelo al ícono «Programar semana» del escritorio."
_REMEDIES = {
    "Aparece una barra amarilla": "Apriete «Habilitar edición» y luego «Habilitar contenido».",
    "El libro llegó por correo": (
        "Guárdelo en una carpeta y ciérrelo. Haga clic derecho sobre él, elija Propiedades, "
        "marque «Desbloquear» y ábralo de nuevo."
    ),
    "Las macros están bloqueadas": (
        f"{_BY_LAUNCHER} También sirve el clic derecho: Enviar a, Programar semana."
    ),
    "xlsched no está instalado": (
        "Descomprima xlsched-windows.zip y haga doble clic en Instalar.bat; no pide permisos de "
        "administrador. En Mac o Linux: xlsched instalar."
    ),
}
_WIDTHS = (2, 32, 92)
_BUTTON_PIXELS = 218
_NAME = replace(look.TEXT, colour=look.NAVY, size=12, bold=True, border=None)
_TEXT = replace(look.TEXT, size=11, border=None)


def add_home(renderer: Renderer, note: str, *, buttons: bool) -> None:
    page = Page(HOME, _WIDTHS)
    page.add(["", "Programación de pabellones"], replace(look.TITLE, size=22), height=40)
    for name, text in _STEPS.items():
        how = _BY_BUTTON if buttons else _BY_LAUNCHER
        page.add(["", name, text.format(how=how)], [PLAIN, _NAME, _TEXT], height=36)
    main = page.add(["", "", OUTCOME_LABEL], replace(_NAME, valign="bottom"), height=26)
    outcome = [PLAIN, PLAIN, replace(look.TYPED, size=11)]
    page.add(["", "", "Todavía no se ha programado ninguna semana."], outcome, height=80)
    rows = _add_button_rows(page) if buttons else []
    if note:
        page.add(height=10)
        page.add(["", "Sobre este ejemplo", note], [PLAIN, _NAME, _TEXT], height=50)

    sheet = renderer.add_page(page)
    sheet.fit_to_pages(1, 1)
    sheet.set_tab_color(look.NAVY)
    places = [
        (main, MAIN_BUTTON, 124, 16),
        *((r, b, 34, 5) for r, b in zip(rows, OTHER_BUTTONS, strict=False)),
    ]
    for row, (caption, macro), height, offset in places if buttons else ():
        size = {"width": _BUTTON_PIXELS, "height": height, "y_offset": offset}
        sheet.insert_button(row - 1, 1, {"macro": macro, "caption": caption, **size})


def _add_button_rows(page: Page) -> list[int]:
    page.add(height=12)
    rows = [page.add(["", "", text], _TEXT, height=33) for text in OTHER_BUTTONS.values()]
    page.add(["", "Si los botones no responden"], look.SECTION, height=34)
    for symptom, remedy in _REMEDIES.items():
        page.add(
            ["", symptom, remedy], [PLAIN, replace(look.TEXT, bold=True), look.TEXT], height=30
        )
    return rows
