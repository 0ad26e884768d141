"""Where cells live: a file, or a workbook open in Excel or LibreOffice."""
