"""Goals 2 to 5: in which session each of the chosen patients goes."""
