"""The key of a table that has no column to join on: the words that name each row."""

from collections.abc import Collection

import polars as pl

from normcheck.engine.language.model import RuleSet


def with_name_as_key(chunk: pl.DataFrame, rule_set: RuleSet) -> pl.DataFrame:
    """A typed chunk of a table that has no column to join on, with the words that name each row as its key."""
    names = [input.name for input in rule_set.inputs.values() if input.recognised_by and input.name in chunk]
    words = pl.concat_str(pl.col(names).cast(pl.String), separator=" ", ignore_nulls=True)
    return chunk.with_columns(words.replace("", None).alias(rule_set.join))


def has_names(columns: Collection[str], rule_set: RuleSet) -> bool:
    """Whether the columns of these inputs name the rows, so that `with_name_as_key` can give them a key."""
    return any(input.recognised_by and input.name in columns for input in rule_set.inputs.values())
