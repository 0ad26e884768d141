"""The command line. Heavy imports wait inside the command that needs them."""

from xlsched.cli.commands import xlsched
from xlsched.cli.terminal import run_group


def main() -> None:
    raise SystemExit(run_group(xlsched))
