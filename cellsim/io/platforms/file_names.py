"""How learning platforms name the files that students hand in."""

import re

_MOODLE = re.compile(r"(?:^|/)([^/]*?)_(\d+)_assignsubmission_")
_CANVAS = re.compile(r"(?i)(?:^|/)([^/_\s]+)_(?:late_)?(\d+)_\d+_")
_BRIGHTSPACE = re.compile(r"(?:^|/)\d+-\d+ - ([^/]+?) - ")
# The title of the assignment and the user's name, then "attempt" in any language, and its time.
_BLACKBOARD = r"(?:^|/)([^/]+)_[^\W\d_]+_\d{4}(?:-\d\d){5}"
_RECEIPT = re.compile(rf"{_BLACKBOARD}[.]txt$|(?:^|[.]zip/)index[.]html$")


def names_of_the_sender(file: str) -> list[str]:
    """What a platform has written into a file's path about the student who sent it."""
    if found := _MOODLE.search(file):
        return [found[1], f"Participant {found[2]}"]
    if found := re.search(_BLACKBOARD, file):
        words = found[1].split("_")  # the title and the name may have underscores of their own
        return ["_".join(words[at:]) for at in range(1, len(words))]
    found = _BRIGHTSPACE.search(file) or _CANVAS.search(file)
    return list(found.groups()) if found else []


def is_a_receipt(file: str) -> bool:
    """Whether the platform wrote this file, and no student."""
    return _RECEIPT.search(file) is not None
