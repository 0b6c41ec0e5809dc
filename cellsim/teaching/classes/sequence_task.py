"""The task of finding the sequence with the shortest makespan."""

from collections.abc import Iterator

from cellsim.experiments.sequencing import Solution
from cellsim.experiments.solve import solve
from cellsim.io.tables.grid import Grid
from cellsim.messages.errors import some_of
from cellsim.messages.wording import amount
from cellsim.model.results.timetable import INSTANTS
from cellsim.model.scenario import Scenario
from cellsim.rules.table import finish_of, rules_of
from cellsim.teaching.classes.answers import (
    answers_to,
    feedback_on_gaps,
    judged,
    not_numbers,
    number_in,
    questions_table,
    sequence_in,
)
from cellsim.teaching.classes.sequence_cells import every_order, makespans_of, sequence_exercise
from cellsim.teaching.classes.task import (
    NOTHING_FILLED_IN,
    Assessment,
    Exercise,
    Task,
    Worth,
    idle_settings,
)
from cellsim.teaching.mistakes import ADVICE
from cellsim.teaching.rule_words import cell_in_words, rules_in_words, times_in_words
from cellsim.teaching.sheet_file import SheetTable, StudentSheet

_MAKESPAN = "makespan"
_SHARE_OF_THE_SEQUENCE = 0.75
_TASK = (
    "Your task: find the sequence with the shortest makespan, which is the last job's {finish}. "
    "Write its jobs into the white cells, and below them the makespan of your sequence. All jobs "
    "are ready at time 0."
)
_SCHEME = (
    f"The marks: the sequence earns up to {_SHARE_OF_THE_SEQUENCE:.0%}, by how much of the "
    "possible saving on the listed order it makes. Its right makespan earns the rest."
)


def _places(cell: Scenario) -> list[str]:
    return [f"job in place {place}" for place in range(1, len(cell) + 1)]


def _sheet(exercise: Exercise, answers: bool) -> StudentSheet:
    cell = exercise.cell
    makespans = makespans_of(cell)
    best = [cell.names[job] for job in every_order(len(cell))[makespans.argmin()]]
    key = dict(zip(_places(cell), best, strict=True)) | {_MAKESPAN: makespans.min()}
    stations = [name for name in ("loading_time", "unloading_time") if cell.get(name)]
    alike = {name: [cell.get(name)] * len(cell) for name in ("t_ab", "t_ba", *stations)}
    jobs = SheetTable({"job": cell.names, "pa": exercise.pa, "pb": exercise.pb, **alike})
    finish = finish_of(rules_of(cell))
    lines = [cell_in_words(cell), _TASK.format(finish=finish), *times_in_words(stations)]
    lines += [*rules_in_words(cell, [*INSTANTS, finish]), _SCHEME]
    if answers:
        count = int((makespans == makespans.min()).sum())
        lines.append(f"Trying every sequence finds {count} optimal, and this is one.")
    return StudentSheet("Sequence", lines, [jobs, questions_table(key, answers)])


def _assess(exercise: Exercise, grid: Grid) -> Assessment:
    cell = exercise.cell
    texts = answers_to([*_places(cell), _MAKESPAN], grid)
    if not any(texts.values()):
        return NOTHING_FILLED_IN
    sequence = sequence_in([texts[place] for place in _places(cell)], cell.names)
    if sorted(sequence) != sorted(cell.names):
        mistake = "The sequence does not have each job once."
        reading = f"It was read as {some_of(sequence, 2 * len(cell)) or 'empty'}."
        unread = [word for word in sequence if word not in cell.names]
        return Assessment(0, [mistake, reading], [mistake], judged(texts, {}), unread)
    solution = solve(cell, sequence=sequence)
    choice = _assess_the_choice(cell, solution)
    makespan = _assess_the_makespan(cell, solution, texts[_MAKESPAN])
    is_optimal = choice.score == 1
    verdicts = dict.fromkeys(_places(cell), Worth.on(choice.score, is_optimal))
    verdicts[_MAKESPAN] = Worth.on(makespan.score, is_optimal)
    as_read = texts | dict(zip(_places(cell), sequence, strict=True))
    return Assessment(
        _SHARE_OF_THE_SEQUENCE * choice.score + (1 - _SHARE_OF_THE_SEQUENCE) * makespan.score,
        [*choice.feedback, *makespan.feedback],
        [*choice.mistakes, *makespan.mistakes],
        judged(as_read, verdicts),
        not_numbers([texts[_MAKESPAN]]),
    )


def _assess_the_choice(cell: Scenario, solution: Solution) -> Assessment:
    makespans = makespans_of(cell)
    listed, optimum = makespans[0], makespans.min()
    theirs = solution.makespan
    if theirs == optimum:
        return Assessment(1, ["Your sequence is optimal: trying every one finds none better."])
    mistake = "A shorter sequence exists."
    if solution.sequence == solve(cell, "johnson").sequence:
        mistake = "This is Johnson's order, but Johnson's rule takes no notice of the AGV."
    words = [amount(makespan, cell.time_unit) for makespan in (theirs, listed, optimum)]
    comparison = "Your sequence takes {}, the listed order {}, and the best {}.".format(*words)
    share_of_the_saving = max(0, (listed - theirs) / (listed - optimum))
    return Assessment(float(share_of_the_saving), [mistake, comparison], [mistake])


def _assess_the_makespan(cell: Scenario, solution: Solution, text: str) -> Assessment:
    """It is held against the student's own sequence, so a poor one is not punished twice."""
    given = number_in(text)
    right = solution.makespan
    if given is None:
        return Assessment(0, feedback_on_gaps({_MAKESPAN: text}))
    if given == right:
        return Assessment(1, ["The makespan is right for your sequence."])
    mistake = "The makespan is not that of the sequence."
    if given == solve(cell.replace(t_ba=0), sequence=solution.sequence).makespan:
        mistake = ADVICE["forgot-return"]
    correction = f"It is {amount(right, cell.time_unit)}, not {amount(given, cell.time_unit)}."
    return Assessment(0, [mistake, correction], [mistake])


def _weaknesses(exercise: Exercise) -> Iterator[str]:
    yield from idle_settings(exercise, lambda cell: makespans_of(cell).tolist())
    if solve(exercise.cell, "johnson").makespan == makespans_of(exercise.cell).min():
        yield "Johnson's rule gives an optimal sequence"


SEQUENCE = Task(sequence_exercise, _sheet, _assess, range(4, 9), _weaknesses)
