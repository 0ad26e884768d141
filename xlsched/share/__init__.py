"""What is sent to those who do not have the workbook. Nothing here opens a connection."""
