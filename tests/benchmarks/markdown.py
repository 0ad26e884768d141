"""Benchmarks print tables that can be pasted into the docs."""


def print_row(*cells, heading=False):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)
    if heading:
        print_row(*["---"] * len(cells))
