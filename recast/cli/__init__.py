"""The `recast` command. Each command imports what it needs when it runs, so that `--help` answers at once."""

import signal
import sys

import typer

from recast.cli import inspection, listing, new_model, new_search, relic, run, scan, validate
from recast.core.errors import InputError, RecastError
from recast.core.plugins import blaming_plugins
from recast.core.startup import tune_process

app = typer.Typer(
    help="Does the LHC exclude a long-lived particle, and does its model give the observed dark matter?",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.command("list")(listing.list_all)
app.command("run")(run.run)
app.command("scan")(scan.scan)
app.command("report")(scan.report)
app.command("relic")(relic.relic)
app.command("validate")(validate.validate)
app.command("inspect")(inspection.inspect)
app.command("new-model")(new_model.new_model)
app.command("new-search")(new_search.new_search)


def main() -> None:
    """Exit with 0 on success, 1 on a failure, and 2 on bad input."""
    tune_process()
    # A batch system's request to stop then ends the workers, as Ctrl-C does.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")  # Greek letters on an ASCII terminal
    try:
        with blaming_plugins():
            app(prog_name="recast")
    except RecastError as error:
        print(f"recast: {error}", file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError) else 1)
