"""Reading and changing .xlsx and .xlsm files.

A copy is made by changing only the parts that must change. Loading and saving a whole workbook
with a library would lose users' shapes, cross-sheet dropdowns and saved formula results.
"""
