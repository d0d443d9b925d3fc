"""Composes a rule set with the inputs of rules/sampling/lot.yaml, which say whose delivery a row belongs to.

They are labels and feed no formula. The rule set comes first: its inputs, values and headers keep their meaning.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

from normcheck._text import folded, spellings
from normcheck.engine.language.load import load_rules
from normcheck.engine.language.model import Input, RuleSet

DELIVERY_RULES = "sampling/lot"

NamesInput = Callable[[str], object]
"""Whether the reader takes a header for one of the rule set's own inputs."""

_OF_THE_LOT = ("supplier", "part", "lot_size", "subgroup")
_OF_THE_PIECE = ("defect_class", "date", "cavity", "qty", "possible_id", "measuring_point")
_SHARED = (*_OF_THE_LOT, "date", "cavity")
"""A rule set's own input of such a name serves the lot too. One of another name, such as `qty`, does not."""
_SHOWN_IN_FORMS = ("part", "nominal", "tolerance", "uncertainty", "guard_band", "drawn_upper")


def for_lots(rule_set: RuleSet, names_input: NamesInput) -> RuleSet:
    """The rule set with the inputs by which rows are sorted into lots and parts."""
    delivery = load_rules(DELIVERY_RULES)
    # In a parts list, a quantity is no tally and a position no measuring point.
    wanted = _OF_THE_LOT if rule_set.groups else (*_OF_THE_LOT, *_OF_THE_PIECE)
    added = {
        name: _with_free_fallbacks(delivery.inputs[name], rule_set, names_input)
        for name in _free_names(wanted, rule_set)
    }
    inputs = rule_set.inputs | added
    return replace(
        rule_set,
        inputs=inputs,
        labels=(*rule_set.labels, *added, *(name for name in _SHARED if name in rule_set.inputs)),
        copied=(*rule_set.copied, *(name for name in _OF_THE_LOT if name in inputs)),
        gaps=(*rule_set.gaps, *delivery.gaps),
        files=rule_set.files | delivery.files,
    )


def for_forms(rule_set: RuleSet) -> RuleSet:
    """The rule set with the part number as an input, and with findings that hold each reading's requirement."""
    delivery = load_rules(DELIVERY_RULES)
    inputs = rule_set.inputs | {name: delivery.inputs[name] for name in _free_names(["part"], rule_set)}
    shown = [name for name in _SHOWN_IN_FORMS if name in inputs or name in rule_set.definitions]
    return replace(rule_set, inputs=inputs, copied=tuple(dict.fromkeys([*rule_set.copied, *shown])))


def is_delivery_input(name: str, rule_set: RuleSet) -> bool:
    """Whether the input was added for the delivery, and the rule set has no input or value of that name."""
    return name in rule_set.inputs and name not in rule_set.definitions


def _free_names(names: Sequence[str], rule_set: RuleSet) -> list[str]:
    taken = {folded(header) for declared in rule_set.inputs.values() for header in (declared.name, *declared.aliases)}
    return [name for name in names if folded(name) not in taken]


def _with_free_fallbacks(declared: Input, rule_set: RuleSet, names_input: NamesInput) -> Input:
    own_fallbacks = {form for own in rule_set.inputs.values() for header in own.fallbacks for form in spellings(header)}

    def is_free(header: str) -> bool:
        # `Measured on` names a date, though it has the word for a reading.
        is_date_phrase = declared.name == "date" and " " in header
        return folded(header) not in own_fallbacks and (is_date_phrase or not names_input(header))

    return replace(declared, fallbacks=tuple(filter(is_free, declared.fallbacks)))
