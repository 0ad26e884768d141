"""A schedule as sheets of styled cells. Nothing here knows a spreadsheet library."""
