"""Per-user set-up, its diagnosis, and the Windows bundle."""
