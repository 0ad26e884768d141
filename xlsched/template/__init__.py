"""Builds the workbook that users start from, out of the schema and workbook_templates/."""
