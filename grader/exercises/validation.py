"""Checking data against the JSON Schemas, and saying what is wrong in a user's words."""

from collections.abc import Iterator
from functools import cache
from typing import Any

from jsonschema import Draft202012Validator, ValidationError

from grader.exercises.values import Path
from grader.resources import schema
from grader.wording import ALL_CHOICES, did_you_mean, listed, quoted

_KINDS = {
    "string": "text",
    "number": "a number",
    "integer": "a whole number",
    "boolean": "true or false",
    "array": "a list",
    "object": "a set of `key: value` lines",
}
_KEYS_NAMED = 12


@cache
def _validator(name: str) -> Draft202012Validator:
    return Draft202012Validator(schema(name))


def violations(name: str, data: Any) -> Iterator[tuple[Path, str, str]]:
    """Where `data` breaks the schema: the path, what is wrong, and what to do."""
    for error in _validator(name).iter_errors(data):
        yield _explain(error)


def _explain(error: ValidationError) -> tuple[Path, str, str]:
    path: Path = tuple(error.absolute_path)
    schema: Any = error.schema
    wanted: Any = error.validator_value
    value: Any = error.instance
    name = next((quoted(key) for key in reversed(path) if isinstance(key, str)), "the file")
    described = schema.get("description", "").partition(". ")[0].removesuffix(".")
    advice = f"{described}." if described else "The reference on files shows its form."
    match error.validator:
        case "additionalProperties":
            key = next(key for key in value if key not in schema["properties"])
            keys = f"The keys are {listed(map(quoted, schema['properties']), most=_KEYS_NAMED)}."
            return (*path, key), f"{quoted(key)} is not a key of {name}", did_you_mean(key, schema["properties"], keys)
        case "required":
            key = next(key for key in wanted if key not in value)
            return path, f"{name} has no {quoted(key)}", "Add it."
        case "enum":
            choices = f"Write {listed(map(quoted, wanted), most=ALL_CHOICES, conjunction='or')}."
            return path, f"{name} cannot be {quoted(value)}", did_you_mean(str(value), map(str, wanted), choices)
        case "type":
            kinds = [_KINDS[kind] for kind in ([wanted] if isinstance(wanted, str) else wanted) if kind in _KINDS]
            return path, f"{name} must be {listed(kinds, conjunction='or')}", advice
        case "minimum" | "maximum" | "exclusiveMinimum":
            bound = {"minimum": "at least", "maximum": "at most"}.get(str(error.validator), "more than")
            return path, f"{name} must be {bound} {wanted}", advice
        case "minItems" | "minProperties" | "minLength":
            return path, f"{name} is empty", advice
    return path, f"{name} cannot be {quoted(value)}", advice
