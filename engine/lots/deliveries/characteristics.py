"""Which readings of a lot are one characteristic, and what its limits and its class are."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import polars as pl
from polars import col

from normcheck.engine.audit.identity import first_appearance
from normcheck.engine.batch import OWN_ID
from normcheck.engine.doubts import Doubt
from normcheck.engine.language.model import Rule, RuleSet, written
from normcheck.engine.lots.deliveries.columns import PIECE, WEIGHT
from normcheck.engine.lots.deliveries.lot import Characteristic
from normcheck.engine.lots.plans import CLASSES

KEY = "@key"
"""The number of a reading's characteristic."""

_NAME = ("rule", "characteristic")
_LIMITS = ("lower", "upper", "unit")
_HAS_OWN_LIMITS = (col("verdict") != "unjudged") & ~col("has_bonus")
_MOST_TALLIED = 1_000_000


def with_characteristic_keys(checks: pl.DataFrame, rules: Mapping[str, Rule]) -> pl.DataFrame:
    """The readings with their `KEY`, their `class`, and whether their limits tell them `apart` from namesakes.

    A rule and a name make a characteristic. So do the limits, where one part has several, or nothing has a name.
    """
    checks = checks.with_columns(first_appearance(checks, *_NAME).alias(KEY), apart=False)
    limits = checks.select(KEY, *_LIMITS, own=_HAS_OWN_LIMITS).filter("own").unique()
    if limits[KEY].is_duplicated().any():
        on_one_part = pl.struct(_LIMITS).filter(_HAS_OWN_LIMITS).n_unique().over(KEY, PIECE) > 1
        nameless = col("characteristic").is_null() & col(OWN_ID).is_null().all()
        checks = checks.with_columns(apart=on_one_part | nameless).with_columns(col("apart").any().over(KEY))
        checks = checks.with_columns(
            first_appearance(checks, KEY, pl.when("apart").then(pl.struct(_LIMITS))).alias(KEY)
        )
    return checks.with_columns(_class(checks, rules).alias("class"))


def characteristics_of(judged: pl.DataFrame, rules: Mapping[str, Rule]) -> list[Characteristic]:
    """The characteristics of readings that have their `KEY` and could be judged."""
    has_value = col("value").is_not_null()
    first = col(*_NAME, *_LIMITS, "class", "lower_limit", "upper_limit").first()
    flags = col("has_natural_lower", "has_natural_upper", "is_zone").all()
    vary = pl.any_horizontal(col(name).n_unique() > 1 for name in _LIMITS).alias("limits_vary")
    values = col("value", PIECE, WEIGHT, "subgroup").filter(has_value)
    table = judged.group_by(KEY, maintain_order=True).agg(first, flags, vary, values).with_columns(_title(rules))
    heads = table.drop("value", PIECE, WEIGHT, "subgroup").iter_rows(named=True)
    columns = table["value"], table[PIECE], table[WEIGHT], table["subgroup"]
    return [_characteristic(head, rules[head["rule"]], *own) for head, *own in zip(heads, *columns, strict=True)]


def varying_limits(judged: pl.DataFrame, rule_set: RuleSet) -> Iterator[Doubt]:
    """A doubt for each characteristic whose limits are stated, and not the same on every part."""
    stated = [rule.id for rule in rule_set.rules if rule_set.wide or _has_stated_limits(rule)]
    own = judged.select(KEY, *_NAME, *_LIMITS, "file", "line", "has_bonus")
    distinct = own.filter(col("rule").is_in(stated), ~col("has_bonus")).unique([KEY, *_LIMITS], maintain_order=True)
    for limits in distinct.filter(pl.len().over(KEY, "unit") > 1).partition_by(KEY, "unit"):
        first, second = (
            "{} at {file}:{line}".format(_span(row["lower"], row["upper"]), **row)
            for row in limits.head(2).iter_rows(named=True)
        )
        name = limits["characteristic"][0] or "the reading"
        file, line = limits["file"][1], limits["line"][1]
        yield Doubt.of("varying_limits", file=file, line=line, characteristic=name, first=first, second=second)


def _span(lower: float | None, upper: float | None) -> str:
    return " to ".join("open" if end is None else f"{end:.10g}" for end in (lower, upper))


def _has_stated_limits(rule: Rule) -> bool:
    """Whether the limits are inputs. A limit that is worked out may rightly differ from part to part."""
    ends = (rule.limits.lower, rule.limits.upper) if rule.limits else ()
    return all(written(end).op == "input" for end in ends if end)


def _class(checks: pl.DataFrame, rules: Mapping[str, Rule]) -> pl.Expr:
    """The gravest class that the rule or any of the characteristic's rows has; else the empty class."""
    of_rules = {id: rule.category for id, rule in rules.items() if rule.category}
    if not of_rules and not checks["defect_class"].count():
        return pl.lit("")
    ranks = {name: rank for rank, name in enumerate(CLASSES)}
    of_rule = col("rule").replace_strict(of_rules, default=None, return_dtype=pl.String)
    stated = (name.replace_strict(ranks, default=None, return_dtype=pl.Int8) for name in (col("defect_class"), of_rule))
    gravest = pl.min_horizontal(stated).min().over(KEY)
    return gravest.replace_strict(dict(enumerate(CLASSES)), default="", return_dtype=pl.String)


def _characteristic(
    head: dict[str, Any], rule: Rule, values: pl.Series, pieces: pl.Series, weights: pl.Series, subgroups: pl.Series
) -> Characteristic:
    repeats = weights.to_numpy() if weights.sum() <= max(_MOST_TALLIED, len(weights)) else 0
    is_tally = weights.sum() > len(weights)
    return Characteristic(
        rule=rule,
        name=head["title"],
        category=head["class"],
        unit=head["unit"] or "",
        lower=None if head["limits_vary"] else head["lower"],
        upper=None if head["limits_vary"] else head["upper"],
        limits_vary=head["limits_vary"],
        natural_bound=_natural_bound(head),
        values=np.repeat(values.to_numpy(), repeats),
        pieces=np.repeat(pieces.to_numpy(), repeats),
        subgroups=subgroups.cast(pl.Categorical) if subgroups.count() and not is_tally else None,
    )


def _natural_bound(head: dict[str, Any]) -> float | None:
    if head["lower"] is None and (head["has_natural_lower"] or head["is_zone"]):
        return float(head["lower_limit"] or 0)
    if head["upper"] is None and head["has_natural_upper"]:
        return float(head["upper_limit"] or 0)
    return None


def _title(rules: Mapping[str, Rule]) -> pl.Expr:
    """The characteristic's own name, with as much more as tells it from the others."""
    whats = {id: rule.limits.what if rule.limits else rule.title for id, rule in rules.items()}
    wanted = col("characteristic").is_null() | (col("rule").n_unique().over("characteristic") > 1)
    what = pl.when(wanted).then(col("rule").replace_strict(whats, return_dtype=pl.String))
    ends = (col(end).cast(pl.String).str.strip_suffix(".0").fill_null("open") for end in ("lower", "upper"))
    limits = pl.when(pl.len().over(_NAME) > 1).then(pl.format("{} to {}", *ends))
    return pl.concat_str("characteristic", what, limits, separator=", ", ignore_nulls=True).alias("title")
