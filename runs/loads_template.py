"""The rows of a file of loads for a BOM: one for each part that could take a load."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import polars as pl

from normcheck._errors import NormcheckError
from normcheck.datasets.joining.names_as_keys import has_names, with_name_as_key
from normcheck.datasets.options import ReadOptions
from normcheck.datasets.read import read
from normcheck.datasets.sources import find_sources
from normcheck.engine.batch import LINE
from normcheck.engine.formulas import masks
from normcheck.engine.formulas.evaluation import Evaluation
from normcheck.engine.language.model import RuleSet

KIND = "kind"
"""The column of parts.csv whose values name the rule set's templates."""
WORDING = "wording"
"""The value that holds all of a row's words for its part, which may stand in several columns."""
PART = "description"
"""Says which part a row was written for. It is judged beside the BOM's own, so a load cannot slip to another part."""


class _Part(NamedTuple):
    key: str | None
    kind: str
    subject: str
    wording: str
    line: int


@dataclass
class LoadsForm:
    rows: list[dict[str, str]] = field(default_factory=list)
    """Each with its key, `PART`, and a blank for each input that its kind could take."""
    warnings: list[str] = field(default_factory=list)


def loads_form(bom: str, rule_set: RuleSet, options: ReadOptions, only_kind: str | None = None) -> LoadsForm:
    """The form for a BOM's parts, or for those of one kind."""
    if KIND not in rule_set.shows:
        raise NormcheckError(f"--from needs a rule set that recognises parts, such as bom. {rule_set.id} does not.")
    form = LoadsForm()
    first_by_key: dict[str, _Part] = {}
    for part in _parts(bom, rule_set, options):
        if part.kind not in rule_set.templates or only_kind not in (None, part.kind):
            continue
        if not part.key:
            form.warnings.append(f"Line {part.line} ({part.subject}) is left out: it has no {rule_set.join}.")
            continue
        first = first_by_key.setdefault(part.key, part)
        if first is part:
            form.rows.append(_row(part, rule_set))
        elif first.subject != part.subject:
            form.warnings.append(
                f"Lines {first.line} and {part.line} have the {rule_set.join} '{part.key}', and so take the same loads."
            )
    if not form.rows:
        raise NormcheckError(" ".join([f"{bom}: no part was found that could take a load.", *form.warnings[:3]]))
    return form


def _parts(bom: str, rule_set: RuleSet, options: ReadOptions) -> Iterator[_Part]:
    for source in find_sources([bom], options):
        for table in read(source, rule_set, options):
            columns = table.account.columns
            keyed_by_name = rule_set.join not in columns and has_names(columns, rule_set)
            for batch in table.batches:
                yield from _parts_of_batch(with_name_as_key(batch, rule_set) if keyed_by_name else batch, rule_set)


def _parts_of_batch(batch: pl.DataFrame, rule_set: RuleSet) -> Iterator[_Part]:
    evaluation = Evaluation(batch)
    rows = masks.positions(masks.ALL, batch.height)
    keys = masks.take(evaluation.column(rule_set.join), rows)
    kinds = evaluation.at(rule_set.shows[KIND], rows)
    subjects = evaluation.at(rule_set.subject, rows) if rule_set.subject else keys
    wordings = evaluation.at(rule_set.definitions[WORDING], rows) if WORDING in rule_set.definitions else subjects
    for key, kind, subject, wording, line in zip(keys, kinds, subjects, wordings, batch[LINE], strict=True):
        yield _Part(key, kind, subject or "", wording or "", line)


def _row(part: _Part, rule_set: RuleSet) -> dict[str, str]:
    """Without `kind`, which would make a row that is left blank count as not checked."""
    inputs = [name for example in rule_set.templates[part.kind] for name in example if name != KIND]
    return dict.fromkeys([PART, *inputs], "") | {rule_set.join: part.key or "", PART: part.wording}
