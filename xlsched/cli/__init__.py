"""The command line. Heavy imports wait inside the command that needs them."""

from xlsched.cli.commands import xlsched
from xlsched.cli.terminal import run_group
from xlsched.process import collect_seldom


def main() -> None:
    collect_seldom()
    raise SystemExit(run_group(xlsched))
