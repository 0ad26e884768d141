"""What a user can ask for, once, for the buttons and the commands alike.

Each action reads a workbook and returns a `Result`; writing it is left to whoever called.
"""
