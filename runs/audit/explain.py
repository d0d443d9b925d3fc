"""Finds the rows of one part, and judges each with its whole calculation."""

import logging
from collections.abc import Iterator, Sequence

import polars as pl

from normcheck._errors import NormcheckError, nearest
from normcheck._text import printable
from normcheck.datasets.joining.second_file import joined_key
from normcheck.datasets.read import read
from normcheck.datasets.sources import Source, find_sources
from normcheck.engine.account import Account
from normcheck.engine.audit.judge import Judge
from normcheck.engine.batch import LINE
from normcheck.engine.formulas.calculation import Calculations, Explained
from normcheck.engine.language.load import load_rules
from normcheck.engine.language.model import RuleSet
from normcheck.runs.audit.run import load_waivers, read_joined
from normcheck.runs.settings import Settings


def explain(items: Sequence[object], settings: Settings, id: str | None, line: int | None) -> Iterator[Explained]:
    rule_set = load_rules(settings.rules)
    judge = Judge(rule_set, passes=True, waivers=load_waivers(settings), last_sized_line=2**62)
    rules = {rule.id: rule for rule in rule_set.rules}
    for row, account in _rows(items, settings, rule_set, id, line):
        settled = judge.settled(row).batch
        table, calculations = judge.describe(settled, account).findings, Calculations(settled)
        worked = [
            (finding, calculations.of(rules[finding["rule"]], 0) if finding["rule"] in rules else None)
            for finding in ([] if table is None else table.to_dicts())
        ]
        yield Explained(account, row[LINE][0], worked, {id: rule.hint for id, rule in rules.items()})


def _reachable(sources: list[Source]) -> list[Source]:
    """A dead link or a locked folder is named, and the row is looked for in the rest."""
    reachable = [source for source in sources if not source.error]
    for source in sources if reachable else []:
        if source.error:
            logging.getLogger("normcheck").warning("%s", printable(source.error))
    return reachable or sources


def _rows(
    items: Sequence[object], settings: Settings, rule_set: RuleSet, id: str | None, line: int | None
) -> Iterator[tuple[pl.DataFrame, Account]]:
    sources = _reachable(find_sources(items, settings.read))
    is_present = False
    seen: list[str] = []
    joined = read_joined(settings, sources, rule_set)
    for source in sources:
        options = settings.options_for(source.name)
        for table in read(source, rule_set, options, joined.get(joined_key(options))):
            for batch in table.batches:
                lines = batch[LINE].cast(pl.String)
                ids = batch["id"].fill_null(lines) if "id" in batch else lines
                seen += ids.head(2000 - len(seen)).to_list()
                rows = batch.filter(id is None or ids == id, line is None or batch[LINE] == line)
                is_present |= bool(rows.height)
                yield from ((row, table.account) for row in rows.iter_slices(1))
    if not is_present:
        wanted = " and ".join(
            filter(None, ["" if id is None else f"the id '{id}'", f"the line number {line}" if line else ""])
        )
        raise NormcheckError(f"No row has {wanted}.{nearest(id, seen) if id else ''}")
