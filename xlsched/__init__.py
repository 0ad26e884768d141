"""Operating-room scheduling inside an Excel workbook."""

__version__ = "0.1.0"
