"""The command that says when a job can be promised."""

from pathlib import Path
from typing import Annotated

import cellsim
from cellsim.cli import options
from cellsim.cli.console import conclude, working
from cellsim.cli.options import file_option, option_in
from cellsim.cli.shared_options import takes_scenario
from cellsim.experiments.outputs import plan_outputs, write_outputs
from cellsim.experiments.solve import DEFAULT_TIME_LIMIT
from cellsim.io.scenarios.changes import typed

_question = option_in("Question")

_PREVIOUS_HELP = "The plan that was issued: xlsx, csv or json."
_JOB_HELP = "The job to ask about. With --like, what to call the new one."
_LIKE_HELP = "Ask about an order that is not in the table, for the same part as this job."


@takes_scenario
def promise(
    scenario: cellsim.Scenario,
    previous: Annotated[Path, _question("FILE", _PREVIOUS_HELP)],
    job: Annotated[str | None, _question("NAME", _JOB_HELP)] = None,
    like: Annotated[str | None, _question("JOB", _LIKE_HELP)] = None,
    quantity: Annotated[int | None, _question("N", "That order's pieces.")] = None,
    release: Annotated[str | None, _question("DATE", "When that order may begin.")] = None,
    keep_until: options.KeepUntil = None,
    time_limit: options.TimeLimit = DEFAULT_TIME_LIMIT,
    seed: options.Seed = None,
    plan: Annotated[Path | None, file_option("Save the plan that keeps it: xlsx or csv.")] = None,
    as_json: options.AsJson = False,
) -> None:
    """Say when a job can be finished without breaking the other promises."""
    with working():
        paths = plan_outputs(scenario, None, previous, plan=plan)
        found = cellsim.promise(
            scenario,
            previous,
            job,
            like=like,
            quantity=quantity,
            release=None if release is None else typed("release", release),  # type: ignore[arg-type]
            keep_until=keep_until,
            time_limit=time_limit,
            seed=seed,
        )
        is_valid = found.result.validation.ok
        if is_valid:
            write_outputs(found.result, paths)
    conclude([found.to_json() if as_json else f"{found}\n"], is_valid, paths.values())
