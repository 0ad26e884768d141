"""From cells to a validated week. Nothing here knows where the cells live."""
