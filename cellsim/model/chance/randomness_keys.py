"""What users may write for variation and for failures. It needs pydantic, which loads slowly."""

from collections.abc import Mapping
from math import inf
from typing import Annotated, Any

import numpy as np
from pydantic import BaseModel, BeforeValidator, Field, StrictFloat, StrictInt, ValidationError

from cellsim.messages.errors import InputError, did_you_mean, shorten


def _plain_number(value: object) -> object:
    if isinstance(value, np.number):
        return float(value)
    if type(value) is int:
        return min(value, 10**18)  # a larger one may not fit a float
    return inf if value == "inf" else value


Amount = Annotated[StrictInt | StrictFloat, Field(ge=0), BeforeValidator(_plain_number)]


class VariationKeys(BaseModel, extra="forbid"):
    distribution: Any = "lognormal"
    cv: Amount


class FailureKeys(BaseModel, extra="forbid"):
    mtbf: Amount
    mttr: Amount


def checked_keys(given: object, model: type[BaseModel], label: str, example: str) -> Any:
    """An instance of the model, or an error in plain words."""
    if not isinstance(given, Mapping):
        raise InputError(f"{label} is written {example}, not {shorten(repr(given))}.")
    try:
        return model.model_validate({str(key): value for key, value in given.items()})
    except ValidationError as error:
        # A misspelt key is also a missing one, and the misspelling is the useful half.
        problem = max(error.errors(), key=lambda each: each["type"] == "extra_forbidden")
    key = str(problem["loc"][0])
    if problem["type"] == "extra_forbidden":
        known = list(model.model_fields)
        raise InputError(
            f"{label}: unknown key {shorten(key)!r}.{did_you_mean(key, known)} "
            f"The keys here are {', '.join(known)}."
        )
    if problem["type"] == "missing":
        raise InputError(f"{label}: the key '{key}' is missing.")
    found = shorten(repr(given[key]))
    raise InputError(f"{label}.{key} must be a number of 0 or more, not {found}.")
