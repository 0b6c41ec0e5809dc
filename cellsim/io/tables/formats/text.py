"""Text to a grid: CSV with any separator, Markdown, and columns set apart by spaces."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from itertools import groupby, islice, pairwise

from cellsim.io.tables.formats.refused import check_text
from cellsim.io.tables.grid import SAMPLE, SPACES, Grid
from cellsim.io.tables.values.durations import number_and_unit
from cellsim.io.tables.values.numbers import is_number, stands_for_a_time
from cellsim.messages.errors import InputError
from cellsim.messages.wording import counted
from cellsim.model.limits import MAX_TABLE_LINES

_SEPARATORS = "\t;|,"
# "#1" and "# 1" can be names, and "#," a title.
_COMMENT = re.compile(r"[ \t]*(#[ ]+[^\d\s,;|]|##|%\s|#\s*$|//)")
_DECORATION = re.compile(r"\s*(```.*|[-=+|:_*\s]*[-=+_]{3}[-=+|:_*\s]*|\|[-:|\s]*-[-:|\s]*)$")
_LABELLED = re.compile(r"\s*([^\W\d][^:=,;\t|]*)(?::\s|=)[\s\[(]*([^\])]*)[\])]?\s*$")
_BADLY_SPLIT = re.compile(r"[\d.,]*\d[ \t;|,]+\d[\d. \t;|,]*|.* \d+ \d+")
_TWO_SPACES = re.compile(r"\s{2,}|\t")


def grid_from_text(text: str) -> Grid:
    """Split text into cells. Blank lines, comments and ruled lines leave no row."""
    if text.count("\n") > MAX_TABLE_LINES:
        raise InputError(f"it has more than {MAX_TABLE_LINES:,} lines, which is the limit.")
    check_text(text)
    lines = text.rstrip("\n").split("\n")  # splitlines() would also break at U+2028 and the like
    comments = 0
    if any(mark in text for mark in ("#", "%", "//", "```", "|", "---", "===", "+++", "___")):
        comments = sum(map(bool, map(_COMMENT.match, lines)))
        lines = [
            "" if _COMMENT.match(line) or _DECORATION.match(line[:500]) else line for line in lines
        ]
    grid = _split(_with_labels_split_off(lines), has_quotes='"' in text)
    return grid.noting(f"skipped {counted(comments, 'comment line')}") if comments else grid


def _split(lines: list[str], has_quotes: bool) -> Grid:
    sample = [line[:10_000] for line in islice(filter(str.strip, lines), SAMPLE)]
    separator = find_separator(sample)
    if separator == SPACES:
        return Grid.of(_split_at_spaces(lines, sample), SPACES)
    if not has_quotes and separator != "|":
        return Grid.of_unquoted(lines, separator)
    rows = _split_as_csv(lines, separator)
    if separator == "|":
        rows = ((number, [cell.strip(" *`") for cell in row]) for number, row in rows)
    return Grid.of(rows, separator)


def _with_labels_split_off(lines: list[str]) -> list[str]:
    """Make the label a cell in rows like "M1: 5, 3, 8" or "pa = [5, 3]", if all are so."""
    listing = (line for line in lines if re.search(r"[,;\t|]|\d\s+\d", line))
    if not all(map(_LABELLED.match, listing)):
        return lines
    found = list(map(_LABELLED.match, lines))
    separator = find_separator([each[2][:10_000] for each in found if each][:SAMPLE])
    gap = "  " if separator == SPACES else separator
    return [
        gap.join(each.groups()) if each else line for each, line in zip(found, lines, strict=True)
    ]


def find_separator(sample: list[str]) -> str:
    """Find the separator that splits most lines and leaves the most whole numbers behind."""
    with_digits = [line for line in sample if re.search(r"\d", line)] or sample
    scores = {SPACES: 0.0} | {each: _score(each, with_digits, sample) for each in _SEPARATORS}
    best = max(scores, key=scores.__getitem__)
    if best == "," and _commas_are_decimal(with_digits):
        return SPACES
    return SPACES if best == "\t" and _tabs_only_align(with_digits) else best


def _commas_are_decimal(lines: list[str]) -> bool:
    """Whether every comma is inside a number that stands between spaces."""
    rows = [line.split() for line in lines if "," in line]
    return all(len(row) > 1 and all(is_number(w) for w in row if "," in w) for row in rows)


def _is_badly_split(cell: str) -> bool:
    return not is_number(cell) and bool(_BADLY_SPLIT.fullmatch(cell[:100]))


def _tabs_only_align(lines: list[str]) -> bool:
    rows = [line.strip().split("\t") for line in lines]
    return len(set(map(len, rows))) > 1 and len({sum(map(bool, row)) for row in rows}) == 1


def _split_as_csv(lines: list[str], separator: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(
        map(_with_break_as_space, lines), delimiter=separator, skipinitialspace=True
    )
    done = 0
    try:
        for row in reader:
            if reader.line_num > done + 1:
                _check_quotes(lines[done : reader.line_num], separator, done + 1)
            yield done + 1, row
            done = reader.line_num
    except csv.Error as error:
        raise InputError(f"line {done + 1} is not valid CSV ({error}). Check its quotes.") from None


def _with_break_as_space(line: str) -> str:
    """A name is shown on one line, so a line break inside a quoted cell becomes a space."""
    ends_inside_quotes = line.count('"') % 2 and line[-1] != '"'
    return f"{line} " if ends_inside_quotes else line


def _check_quotes(lines: list[str], separator: str, number: int) -> None:
    """Refuse a quote that is never closed, which would swallow the jobs below it."""
    if not re.search(rf'"\s*({re.escape(separator)}|$)', lines[-1]) or any(
        sum(map(is_number, map(str.strip, line.split(separator)))) > 1 for line in lines[:-1][1:]
    ):
        raise InputError(f"line {number} opens a quote that is not closed. Check its quotes.")


def _score(separator: str, lines: list[str], sample: list[str]) -> float:
    """How many more numbers than broken cells a separator leaves. Spaces count as 0."""
    split = [line for line in lines if separator in line.strip(" ")]
    if not split or 2 * len(split) < len(lines):
        return -1
    cells = [cell.strip(' "*`') for line in split for cell in line.split(separator)]
    score = sum(map(is_number, cells)) - sum(map(_is_badly_split, cells))
    # One that leaves no number at all, but splits the header, is still a better guess than spaces.
    return 0.5 if not score and separator in sample[0] else score


def _split_at_spaces(lines: list[str], sample: list[str]) -> Iterator[tuple[int, list[str]]]:
    wide = [_TWO_SPACES.split(line.strip()) for line in sample]
    timed = [row for row in wide if any(map(is_number, row[-1].split()))]
    if len(set(map(len, timed))) == 1 and len(timed[0]) > 1 and _are_whole_cells(timed):
        return ((n, _TWO_SPACES.split(line.strip())) for n, line in enumerate(lines, 1))
    numbered = _words_before_a_number(sample)
    return ((n, _cells_of(line, numbered)) for n, line in enumerate(lines, 1))


def _are_whole_cells(rows: list[list[str]]) -> bool:
    broken = any(_is_badly_split(cell) for row in rows for cell in row)
    return not broken and all(sum(map(is_number, row)) > 1 for row in rows[1:] or rows)


def _words_before_a_number(sample: list[str]) -> set[str]:
    """In "Job 1 4 5" the 1 belongs to the name, as shown by the same word starting every row."""
    words = [line.split() for line in sample]
    leads = [row[0] for row in words if len(row) > 2 and all(map(is_number, row[1:3]))]
    repeats = {a for a, b in pairwise(leads) if a == b and not is_number(a)}
    return repeats if len(set(leads[1:])) == 1 else set()


def _cells_of(line: str, numbered: set[str]) -> list[str]:
    words = line.split()
    if '"' in line:
        return [a or b for a, b in re.findall(r'"([^"]*)"|(\S+)', line)]
    if not words or all(word[0].isdigit() for word in words):
        return words
    words = _with_units_joined(words)
    if words[0] in numbered:
        words[:2] = [" ".join(words[:2])]
    if not any(map(is_number, words[1:])) or re.search(r"(?i)\b(\w+) [1a] +\1 [2b]\b", line[:500]):
        return _titles_of(line)
    return _phrases_and_times(words)


def _phrases_and_times(words: list[str]) -> list[str]:
    timelike = [is_number(word) or stands_for_a_time(word) for word in words]
    cells: list[str] = []
    for is_time, group in groupby(zip(timelike, words, strict=True), key=lambda pair: pair[0]):
        run = [word for _, word in group]
        # Words in a row are one name or note, unless the last is a machine's: "J1 M2 5".
        is_phrase = not is_time and not (len(words) == 3 == len(run) + 1 and not cells)
        cells += [" ".join(run)] if is_phrase else run
    return cells


def _with_units_joined(words: list[str]) -> list[str]:
    """Make one word of 5 min, in a line that ends in a time with its unit."""
    if not number_and_unit(" ".join(words[-2:]))[1]:
        return words
    joined = words[:1]
    for word in words[1:]:
        if number_and_unit(f"{joined[-1]} {word}")[1]:
            joined[-1] += f" {word}"
        else:
            joined.append(word)
    return joined


def _titles_of(line: str) -> list[str]:
    """Split a header at its spaces. "Job Machine 1 Machine 2 (min)" has three titles."""
    if len(wide := _TWO_SPACES.split(line.strip())) > 1:
        return wide
    words = line.split()
    titles = [""]
    repeated = {word for word, count in Counter(words).items() if count > 1 and word.isalpha()}
    for word in words:
        if titles[-1] in repeated or word[0] in "([":
            titles[-1] += f" {word}"
        else:
            titles.append(word)
    return titles[1:] or titles
