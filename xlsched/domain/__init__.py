"""The week, its rules and its measures. No input or output happens here."""
