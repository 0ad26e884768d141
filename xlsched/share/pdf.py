"""Pages as a PDF, with no spreadsheet program."""

import io
import os
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape

from reportlab.lib.enums import TA_CENTER, TA_LEFT
from reportlab.lib.pagesizes import LETTER, landscape
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.platypus import PageBreak, Paragraph, SimpleDocTemplate, Table

from xlsched.hosts.cells import writable
from xlsched.report import look
from xlsched.report.page import Page, Style, points

PAPER = landscape(LETTER)
MARGIN = 18
_FRAME_PADDING = 6  # reportlab's
# Regular, bold and italic. Calibri and its twins have the widths that the pages were laid out for.
_FAMILIES = (
    ("{windows}/Fonts/calibri{}.ttf", ("", "b", "i")),
    ("/Applications/Microsoft Excel.app/Contents/Resources/DFonts/Calibri{}.ttf", ("", "b", "i")),
    ("/usr/share/fonts/truetype/crosextra/Carlito-{}.ttf", ("Regular", "Bold", "Italic")),
)


def pdf_of(pages: Sequence[Page], title: str) -> bytes:
    def number_page(canvas: Any, document: Any) -> None:
        canvas.setFont(_fonts()[0], 7)
        canvas.setFillColor(look.MUTED)
        canvas.drawRightString(
            PAPER[0] - MARGIN - _FRAME_PADDING, 12, f"{title} · Página {document.page}"
        )

    file = io.BytesIO()
    margins = {f"{side}Margin": MARGIN for side in ("left", "right", "top", "bottom")}
    document = SimpleDocTemplate(
        file,
        pagesize=PAPER,
        title=title,
        author="",
        subject="",
        creator="xlsched",
        lang="es-CL",
        **margins,
    )
    story = [part for page in pages for table in _tables(page) for part in (PageBreak(), table)]
    document.build(story[1:], onFirstPage=number_page, onLaterPages=number_page)
    return file.getvalue()


@cache
def _fonts() -> tuple[str, str, str, float]:
    """Regular, bold and italic, and how much to shrink them."""
    for pattern, endings in _FAMILIES:
        paths = [Path(pattern.format(end, windows=os.environ.get("WINDIR", ""))) for end in endings]
        if all(path.is_file() for path in paths):
            for path in paths:
                pdfmetrics.registerFont(TTFont(path.stem, str(path)))
            return paths[0].stem, paths[1].stem, paths[2].stem, 1
    return "Helvetica", "Helvetica-Bold", "Helvetica-Oblique", 0.9


def _tables(page: Page) -> Iterator[Table]:
    """One for each printed area, each under the page's headings."""
    scale = (PAPER[0] - 2 * (MARGIN + _FRAME_PADDING)) / points(sum(page.widths))
    for top, _, bottom, _ in page.printed_areas:
        numbers = sorted({*range(1, page.heading_rows + 1), *range(top, bottom + 1)})
        commands: list[tuple[Any, ...]] = [
            ("VALIGN", (0, 0), (-1, -1), "MIDDLE"),
            ("FONTSIZE", (0, 0), (-1, -1), 1),
            ("LEADING", (0, 0), (-1, -1), 1),
            *(
                (f"{side}PADDING", (0, 0), (-1, -1), 2 * scale)
                for side in ("LEFT", "RIGHT", "TOP", "BOTTOM")
            ),
        ]
        cells = [_row(page, number, at, scale, commands) for at, number in enumerate(numbers)]
        yield Table(
            cells,
            colWidths=[points(width) * scale for width in page.widths],
            minRowHeights=[page.heights.get(number, 22) * scale for number in numbers],
            style=commands,
            repeatRows=page.heading_rows,
        )


def _row(
    page: Page, number: int, at: int, scale: float, commands: list[tuple[Any, ...]]
) -> list[Any]:
    cells = []
    for column, (value, style) in enumerate(
        zip(page.rows[number - 1], page.styles[number - 1], strict=True)
    ):
        here = (column, at)
        if style.fill:
            commands.append(("BACKGROUND", here, here, style.fill))
        if style.border:
            commands.append(("BOX", here, here, 0.6, style.border))
        if value is not None and not style.wrap:  # It runs over the empty cells beside it.
            commands.append(("SPAN", here, (-1, at)))
        cells.append("" if value is None else _paragraph(str(writable(value)), style, scale))
    return cells


def _paragraph(text: str, style: Style, scale: float) -> Paragraph:
    regular, bold, italic, shrink = _fonts()
    size = style.size * scale * shrink
    looks = ParagraphStyle(
        "cell",
        fontName=bold if style.bold else italic if style.italic else regular,
        fontSize=size,
        leading=size * 1.22,
        textColor=style.colour,
        alignment=TA_CENTER if style.align == "center" else TA_LEFT,
    )
    return Paragraph(escape(text[:1500]).replace("\n", "<br/>"), looks)
