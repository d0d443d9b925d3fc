"""The map of a measuring machine's table, whose reader has given each column its role."""

from normcheck.datasets.maps.block import Block, Field
from normcheck.datasets.maps.places import InColumn
from normcheck.datasets.propose.proposal import Proposal
from normcheck.datasets.tables import MachineTable
from normcheck.datasets.words.headers import Headers
from normcheck.engine.language.vocabulary import NOTHING


def machine_proposal(table: MachineTable, matcher: Headers, layout: str = "") -> Proposal:
    """--map and --ignore may name a column by the file's term for it, or by its input."""
    inputs = [matcher.roles.input_for(role) if role else NOTHING for role in table.roles]
    fields = {}
    for position, (term, name) in enumerate(zip(table.headers, inputs, strict=True)):
        # Calypso's `id` is no id, but the name of the characteristic.
        labels = [name] if not term or term in inputs else [name, *term.split(", ")]
        chosen = next((label for label in labels if matcher.keys_naming(label) or matcher.is_ignored(label)), "")
        is_by_alias = name not in matcher.inputs and matcher.claim(name) is not None
        if chosen or is_by_alias:
            fields[position] = Field(InColumn(position), chosen or name)
        else:
            fields[position] = Field(InColumn(position), term, name, may_lack_sign=position == table.unsigned)
    return Proposal(table, Block(fields, len(fields), layout, header_line=table.account.header_line), is_final=True)
