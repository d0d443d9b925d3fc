"""Which input plays each role in an inspection report, so that the readers of files need to name none."""

from dataclasses import dataclass, field

LIMIT_ROLES = ("nominal", "tolerance", "lower_deviation", "upper_deviation", "lower_limit", "upper_limit")
"""The roles that state a requirement."""


@dataclass(frozen=True)
class Roles:
    """The name of an input for each role. A rule set need not have that input."""

    reading: str
    name: str
    """Of the characteristic."""
    designation: str
    """A name that is a requirement too, as a thread's is."""
    verdict: str

    nominal: str
    tolerance: str
    lower_deviation: str
    upper_deviation: str
    lower_limit: str
    upper_limit: str
    unit: str
    uncertainty: str
    lowest_point: str
    """It and the next take a stated extreme beyond the readings."""
    highest_point: str

    part: str
    supplier: str
    lot_size: str
    date: str
    qty: str
    cavity: str
    measuring_point: str

    id_is_counted: str
    lower_is_natural: str
    upper_is_natural: str
    control: str
    modifier: str
    bonus: str
    feature_side: str
    feature_size: str
    size_lower_limit: str
    size_upper_limit: str

    sharing: str
    """How many bolts share a load."""

    id: str = field(default="id", init=False)
    lot: str = field(default="lot", init=False)

    def input_for(self, role: str) -> str:
        """For a role that is named in data, as by a machine's reader or a list of labels."""
        name: str = getattr(self, role)
        return name

    @property
    def limits(self) -> tuple[str, ...]:
        return tuple(map(self.input_for, LIMIT_ROLES))
