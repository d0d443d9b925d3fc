"""A rule set's input contract as a Great Expectations suite."""

from collections.abc import Iterator, Sequence
from typing import Any

import great_expectations as gx

from normcheck.datasets.cells.quantities import conversion
from normcheck.datasets.maps.roles import Role
from normcheck.engine.language.model import RuleSet


def export(rule_set: RuleSet, columns: Sequence[Role]) -> tuple[dict[str, Any], list[str]]:
    """The suite, and what it cannot express."""
    expectations = [made for column in columns for made in _expectations(gx.expectations, column)]
    lost = list(_inexpressible(rule_set, columns))
    suite = gx.ExpectationSuite(name=f"normcheck-{rule_set.id}", expectations=expectations, notes=lost)
    return suite.to_json_dict(), lost


def _expectations(kinds: Any, column: Role) -> Iterator[Any]:
    input, scale = column.input, conversion(column.unit or column.input.unit, column.input.unit) or 1
    low, high = (input.above if input.min is None else input.min), (input.below if input.max is None else input.max)
    if low is not None or high is not None:
        yield kinds.ExpectColumnValuesToBeBetween(
            column=column.header,
            min_value=None if low is None else low / scale,
            max_value=None if high is None else high / scale,
            strict_min=input.min is None and low is not None,
            strict_max=input.max is None and high is not None,
        )
    elif input.choices:
        spellings = [word for choice, others in input.choices.items() for word in (choice, *others)]
        yield kinds.ExpectColumnValuesToBeInSet(column=column.header, value_set=spellings)
    else:
        yield kinds.ExpectColumnToExist(column=column.header)


def _inexpressible(rule_set: RuleSet, columns: Sequence[Role]) -> Iterator[str]:
    yield f"The rules of {rule_set.id}, and which cells they need. ExpectRowsToConformToRuleSet covers both."
    yield "That a column may be absent or have another header, and that a cell may name its unit."
    inputs = [column.input for column in columns]
    losses = {
        "That these are whole numbers": [input.name for input in inputs if input.type == "integer"],
        "That these are finite numbers": [input.name for input in inputs if input.type == "number"],
        "That these are yes or no": [input.name for input in inputs if input.type == "boolean"],
        "That case and spacing do not matter in": [input.name for input in inputs if input.choices],
        "The defaults of": [input.name for input in inputs if input.default is not None or input.default_from],
    }
    yield from (f"{what}: {', '.join(names)}." for what, names in losses.items() if names)
