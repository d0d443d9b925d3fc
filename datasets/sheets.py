"""Picks the sheets of a source that are read, and hears what the others say."""

from collections.abc import Sequence

from normcheck._errors import NormcheckError
from normcheck.datasets.mapped import MappedTable
from normcheck.datasets.maps.roles import Why
from normcheck.datasets.tables import Table
from normcheck.datasets.words.verdicts import BAD, GOOD, has_bad_verdict, verdict_in
from normcheck.engine.language.model import RuleSet


def needed_sheets(tables: Sequence[MappedTable], rule_set: RuleSet) -> list[MappedTable]:
    """The sheets with a column that sets a rule off. The doubts about the others go with the first of them."""
    usable = [table for table in tables if _is_usable(table, rule_set)]
    if not usable:
        raise _no_column(tables[0].table, _triggers(rule_set))
    needed = [table for table in usable if len(tables) == 1 or _is_needed(table, rule_set)] or usable
    first, others = needed[0].account, [table for table in tables if table not in needed]
    for other in others:
        other.guard.pass_over(needed[0].guard, is_legend=_is_legend(other))
        first.doubts += other.account.doubts
        first.doubted |= other.account.doubted
        first.quoted += other.account.quoted
    if others:
        names = ", ".join(f"'{other.account.sheet}'" for other in others)
        first.notes.append(f"Sheets without the needed columns, not read: {names}.")
    return needed


def _is_usable(table: MappedTable, rule_set: RuleSet) -> bool:
    """A column that only its words make an id or a name is not enough."""
    naming = (*rule_set.labels, rule_set.join)
    return any(role.input.name not in naming or role.why != Why.WORDS for role in table.assignment.every_role())


def _is_needed(table: MappedTable, rule_set: RuleSet) -> bool:
    """A summary with a column of OK is no table of gauged characteristics, unless it names them."""
    key = table.assignment.columns.get(rule_set.join)
    calls_a_row_bad = any(
        has_bad_verdict(table.samples(stated.column.position).texts, stated.question, rule_set.vocabulary)
        for stated in table.assignment.verdicts
    )
    has_verdicts = (calls_a_row_bad and not _is_legend(table)) or (key and key.why in (Why.NAME, Why.PLACE))
    triggers = set(_triggers(rule_set)) - (set() if has_verdicts else {rule_set.vocabulary.verdict})
    return bool(table.account.doubts or table.block.is_wide or triggers & table.account.columns.keys())


def _is_legend(table: MappedTable) -> bool:
    """Whether it only lists the verdicts that there are, each once, and says of nothing that it is bad."""
    filled = {at: [cell for cell in table.samples(at).cells if cell.strip()] for at in table.block.fields}
    for position, cells in filled.items():
        if len(set(cells)) == len(cells) and {GOOD, BAD} <= {
            verdict_in(cell, table.matcher.vocabulary) for cell in cells
        }:
            beside = [at for at, others in filled.items() if at != position and len(others) >= len(cells)]
            # A legend's meanings stand to the right of its verdicts, and other lists beside it have other lengths.
            return not any(_may_name_parts(table, at, at < position and len(filled[at]) == len(cells)) for at in beside)
    return False


def _may_name_parts(table: MappedTable, position: int, is_in_line: bool) -> bool:
    header, matcher = table.unread.headers[position], table.matcher
    claim = matcher.claim(header)
    is_named = (
        claim and claim.input.name != matcher.roles.unit and (claim.is_exact or claim.input.name == matcher.roles.id)
    )
    if is_named or table.block.fields[position].input:
        return True
    return is_in_line and not matcher.wording.words(header) <= matcher.vocabulary.names | matcher.vocabulary.context


def _triggers(rule_set: RuleSet) -> list[str]:
    """The inputs that set a rule off, the readings first."""
    vocabulary = rule_set.vocabulary
    by_rule = [rule.applies.inputs or rule.passes.inputs for rule in rule_set.rules]
    # A rule that a user adds to the set may be set off by an input that the set's list does not know.
    unlisted = [inputs for inputs in by_rule if inputs.isdisjoint(vocabulary.sheets_with)]
    names = {*vocabulary.sheets_with, *frozenset().union(*unlisted)}
    return sorted(names, key=lambda name: (name not in vocabulary.readings, name))


class NoColumnError(NormcheckError):
    """`headers` are those that were seen, each in quotes."""

    headers = ""


def _no_column(table: Table, wanted: Sequence[str]) -> NormcheckError:
    headers = ", ".join([f"'{' '.join(header.split())[:40]}'" for header in table.headers if header.strip()][:15])
    if not headers:
        return NormcheckError(f"{table.place}: there is no table here.")
    error = NoColumnError(
        f"{table.place}: no column is one that the rule set reads, such as {', '.join(wanted[:8])}. "
        f"The headers are {headers}. Name a column with --map INPUT=COLUMN, or the headers' line with --header-line."
    )
    error.headers = headers
    return error
