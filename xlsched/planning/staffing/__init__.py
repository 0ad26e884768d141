"""Goal 6: which two surgeons operate each case."""
