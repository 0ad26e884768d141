"""What a plan says about those left out: why, what would bring them in, and who stands by."""
