"""What `Min`, `Max`, `Upper` and `UTol` stand for, and whether a lower deviation has its sign."""

import math
import re
from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import permutations

from normcheck.datasets.cells.quantities import conversion
from normcheck.datasets.cells.samples import Samples, number_in
from normcheck.datasets.maps.roles import Alternative, Assignment, Role, Why
from normcheck.datasets.words.headers import Claim, Headers, Standing

Number = float | None
_SMALL_SHARE = 0.1
_ROWS_TO_A_ZONE = 2
"""Bounds that stay the same for so many different readings were not measured with them."""
_FIGURE = re.compile(r"\d*[.,]?\d+")
_LIMITS, _DEVIATIONS, _EITHER, _UNTOLD = "limits", "deviations", "either", "untold"


def loose_bounds(headers: Sequence[str], matcher: Headers) -> dict[int, Claim]:
    """The columns whose header leaves open which bound of the zone they are."""
    zone = matcher.vocabulary.zone
    bounds = {zone.lower_limit, zone.upper_limit, zone.lower_deviation, zone.upper_deviation}
    claims = {position: matcher.claim(header) for position, header in enumerate(headers)}
    return {
        position: claim
        for position, claim in claims.items()
        if claim and claim.standing == Standing.LOOSE and len(bounds.intersection(claim.meanings)) > 1
    }


class Zones:
    """Completes an assignment. Another file, or --set, gives the inputs in `elsewhere`."""

    def __init__(self, assignment: Assignment, matcher: Headers, samples: Samples, elsewhere: Collection[str]) -> None:
        self.assignment = assignment
        self.columns = assignment.columns
        self.matcher = matcher
        self.samples = samples
        self.elsewhere = elsewhere
        self.zone = matcher.vocabulary.zone
        self._scaled: dict[Role | None, list[Number]] = {}

    def settle(self, headers: Sequence[str], claims: dict[int, Claim]) -> None:
        zone = self.zone
        bounds = []
        for position, claim in claims.items():
            column = Role(position, headers[position], claim.input, claim.unit, Why.CELLS)
            sample = self.samples(position)
            if sample.texts and not sample.is_numeric and not claim.is_alias:
                continue
            if {zone.lower_deviation, zone.upper_deviation} <= set(claim.meanings):
                self._take_either_side(column)
            else:
                bounds.append((self._as(column, claim.meanings[0]), zone.reading in claim.meanings))
        # Limits under `Lower` and `Upper` are settled before the extremes under `Min` and `Max`.
        for may_be_extremes in (False, True):
            self._take_bounds([column for column, kind in bounds if kind == may_be_extremes], may_be_extremes)
        self._settle_sign()
        self._settle_units()
        self._question_sure_bounds({column.position for column, _ in bounds})

    def _as(self, column: Role, name: str) -> Role:
        return replace(column, input=self.matcher.inputs[name])

    def _is_free(self, name: str) -> bool:
        return name not in self.columns and name not in self.matcher.mapped

    def _take(self, column: Role) -> None:
        if self._is_free(column.input.name):
            self.columns[column.input.name] = column
        else:
            self.assignment.passed_over[column.position] = (column.input.name,)

    def _take_either_side(self, column: Role) -> None:
        """`UTol` is the side that no other column is. Alone, it is the lower if it has a negative cell."""
        zone = self.zone
        lower, upper = self._as(column, zone.lower_deviation), self._as(column, zone.upper_deviation)
        has_lower = not (self._is_free(zone.lower_deviation) and self._is_free(zone.lower_limit))
        has_upper = not (self._is_free(zone.upper_deviation) and self._is_free(zone.upper_limit))
        self._take(upper if has_lower and not has_upper else lower)
        if not has_lower and not has_upper and not self._has_negative(column):
            message = f"the column '{column.header}' may be the lower or the upper deviation: name it with --map"
            self.assignment.alternatives.append(Alternative((upper,), message, blank=(zone.lower_deviation,)))

    def _take_bounds(self, limits: Sequence[Role], may_be_extremes: bool) -> None:
        if not limits:
            return
        zone = self.zone
        lower, upper = (self._numbers_as(name, limits) for name in (zone.lower_limit, zone.upper_limit))
        kinds = self._kinds(lower, upper, _scale(limits[0]))
        sides = {zone.lower_limit: zone.lower_deviation, zone.upper_limit: zone.upper_deviation}
        deviations = [self._as(column, sides[column.input.name]) for column in limits]
        # One row proves it of a pair of columns. A lone `Max` may be a deviation here and a limit there.
        is_proved = _DEVIATIONS in kinds and (len(limits) > 1 or _EITHER not in kinds)
        if is_proved and _LIMITS not in kinds:
            for column in deviations:
                self._take(column)
        elif may_be_extremes and self._look_like_extremes(limits, lower, upper):
            self._take_extremes(limits)
        else:
            for column in limits:
                self._take(column)
            if _EITHER in kinds and _LIMITS not in kinds:
                message = _limits_or_deviations(limits)
                blank = tuple(column.input.name for column in limits)
                self.assignment.alternatives.append(Alternative(tuple(deviations), message, blank))

    def _kinds(self, lower: list[Number], upper: list[Number], scale: float) -> set[str]:
        """What the rows' bounds look like. A bare nominal may be in the unit of the bounds, or in the usual one."""
        nominal, column = self._numbers(self.zone.nominal), self.columns.get(self.zone.nominal)
        kinds = {_kind(*row) for row in zip(lower, upper, nominal, strict=False)}
        if not column or column.unit or scale == 1:
            return kinds
        kinds |= {_kind(*row) for row in zip(lower, upper, [size and size * scale for size in nominal], strict=False)}
        return {_EITHER} if kinds >= {_LIMITS, _DEVIATIONS} else kinds

    def _look_like_extremes(self, limits: Sequence[Role], lower: list[Number], upper: list[Number]) -> bool:
        """Whether they enclose each reading, and either are not the zone that its row states or vary with the piece."""
        zone = self.zone
        rows = [row for row, bounds in enumerate(zip(lower, upper, strict=True)) if bounds != (None, None)]
        readings = self._numbers(zone.reading)
        if not rows or zone.reading not in self.columns:
            return False
        if not all(_encloses(lower[row], upper[row], readings[row]) for row in rows):
            return False
        if all(self._is_stated_zone(row, lower[row], upper[row]) for row in rows):
            return False
        if all(self._own_figures(row) for row in rows):
            return True
        bounds = {(lower[row], upper[row]) for row in rows}
        if len({(lower[row], upper[row], readings[row]) for row in rows}) >= _ROWS_TO_A_ZONE * len(bounds):
            return False
        has_plan = not {zone.nominal, zone.lower_limit, zone.upper_limit}.isdisjoint(self.elsewhere)
        places = max(self.samples(column.position).places for column in limits)
        if has_plan and places < self.samples(self.columns[zone.reading].position).places:
            return False  # What was measured has as many decimals as the reading.
        if self._have_own_zone(rows):
            return True
        return len(limits) > 1 and self._vary_with_the_piece(lower, upper)

    def _is_stated_zone(self, row: int, lower: Number, upper: Number) -> bool:
        nominal, figures = self._numbers(self.zone.nominal)[row], self._own_figures(row)
        bounds = [bound for bound in (lower, upper) if bound is not None]
        if figures:
            is_width = len(figures) == 1 and _is_among(bounds[-1] - bounds[0], figures)
            offsets = [abs(bound - (nominal or 0)) for bound in bounds]
            is_repeated = all(_is_among(bound, figures) for bound in bounds)
            return is_width or is_repeated or all(_is_among(offset, [0, *figures]) for offset in offsets)
        if nominal is None or len(set(bounds)) < 2:
            return False
        is_centred = math.isclose(sum(bounds), 2 * nominal)
        return is_centred or (nominal in bounds and self._is_filled(row, self.zone.tolerance))

    def _own_figures(self, row: int) -> list[float]:
        """The limits and the sizes of the deviations that a row itself states in figures, and not by a class."""
        zone = self.zone
        limits = (self._numbers(name)[row] for name in (zone.lower_limit, zone.upper_limit))
        figures = [limit for limit in limits if limit is not None]
        if self._numbers(zone.nominal)[row] is None:
            return figures
        deviations = (self._numbers(name)[row] for name in (zone.lower_deviation, zone.upper_deviation))
        figures += [abs(deviation) for deviation in deviations if deviation is not None]
        tolerance = self.columns.get(zone.tolerance)
        text = self.samples(tolerance.position).cells[row] if tolerance else ""
        if not re.search(r"[^\W\de]", text):
            figures += [abs(number_in(text) or 0)] if number_in(text) else _figures_in(text)
        return figures

    def _have_own_zone(self, rows: Sequence[int]) -> bool:
        """Whether each of these rows has limits without the columns in question."""
        zone = self.zone
        relative = (zone.tolerance, zone.lower_deviation, zone.upper_deviation)
        if any(name in self.elsewhere for name in (zone.lower_limit, zone.upper_limit, zone.nominal)):
            return any(name in self.elsewhere for name in (zone.lower_limit, zone.upper_limit, *relative))
        return all(
            self._is_filled(row, zone.lower_limit, zone.upper_limit)
            or (self._is_filled(row, zone.nominal) and self._is_filled(row, *relative))
            for row in rows
        )

    def _vary_with_the_piece(self, lower: list[Number], upper: list[Number]) -> bool:
        """Whether one characteristic has three rows or more, with other bounds on each."""
        subject = self.columns.get(self.matcher.rule_set.join)
        if not subject:
            return False
        bounds: dict[tuple[str, Number], list[tuple[Number, Number]]] = {}
        keys = zip(self.samples(subject.position).cells, self._numbers(self.zone.nominal), strict=False)
        for key, pair in zip(keys, zip(lower, upper, strict=True), strict=False):
            bounds.setdefault(key, []).append(pair)
        return any(key[1] is not None and len(set(pairs)) == len(pairs) > 2 for key, pairs in bounds.items())

    def _take_extremes(self, limits: Sequence[Role]) -> None:
        """They are judged as readings. They may still be limits, so a fail one way alone is a doubt."""
        message = f"{_named(limits)} may be limits or the extremes that were measured: use --map or --ignore"
        alternatives = self.assignment.alternatives
        alternatives += [Alternative((self._as(column, self.zone.reading),), message) for column in limits]
        alternatives.append(Alternative(tuple(limits), message, only_outside=True))

    def _question_sure_bounds(self, settled: Collection[int]) -> None:
        """People also write -0.05 under `Lower limit`, and 19.95 under `Lower tol`."""
        zone = self.zone
        if zone.nominal not in self.columns:
            return
        counterparts = {zone.lower_limit: zone.lower_deviation, zone.upper_limit: zone.upper_deviation}
        counterparts |= {deviation: limit for limit, deviation in counterparts.items()}
        columns = [self.columns[name] for name in counterparts if name in self.columns]
        misfits = [column for column in columns if column.position not in settled and self._is_misfit(column)]
        if misfits:
            others = tuple(self._as(column, counterparts[column.input.name]) for column in misfits)
            blank = tuple(column.input.name for column in misfits)
            self.assignment.alternatives.append(Alternative(others, _limits_or_deviations(misfits), blank))

    def _is_taken_at_its_word(self, column: Role) -> bool:
        claim = self.matcher.claim(column.header)
        return column.why in (Why.PLACE, Why.FALLBACK) or (claim is not None and claim.standing == Standing.LITERAL)

    def _is_misfit(self, column: Role) -> bool:
        if self._is_taken_at_its_word(column) or column.unit != self.columns[self.zone.nominal].unit:
            return False
        pairs = zip(
            self.samples(column.position).cells,
            self.samples(self.columns[self.zone.nominal].position).cells,
            strict=False,
        )
        sizes = (pair for pair in map(_number_pair, pairs) if pair)
        is_limit = column.input.name in (self.zone.lower_limit, self.zone.upper_limit)
        looks_wrong = _is_like_a_deviation if is_limit else _is_like_a_limit
        first = next(sizes, None)
        return first is not None and looks_wrong(*first) and all(looks_wrong(*pair) for pair in sizes)

    def _settle_sign(self) -> None:
        column = self.columns.get(self.zone.lower_deviation)
        if not column:
            return
        claim = self.matcher.claim(column.header)
        if claim and claim.is_unsigned and column.why != Why.PLACE:
            self.assignment.negated = column
        elif self._is_taken_at_its_word(column) or self._has_negative(column):
            return
        elif self._is_proved_unsigned(column):
            self.assignment.negated = column
        else:
            self.assignment.maybe_negated = column

    def _is_proved_unsigned(self, column: Role) -> bool:
        """Whether some row, taken as written, has no zone, or lies below a zone that the file says it is in."""
        zone = self.zone
        says_minus = "minus" in self.matcher.wording.words(column.header)
        names = (zone.lower_deviation, zone.upper_deviation, zone.nominal, zone.reading, zone.excess)
        rows = zip(self.samples(column.position).cells, *map(self._numbers, names), strict=False)
        for cell, lower, upper, nominal, reading, excess in rows:
            if not lower or cell.lstrip().startswith("+"):
                continue
            # Under any other header, a lower deviation above the upper may be two cells that were swapped.
            if upper is not None and (lower == upper or (says_minus and lower > upper)):
                return True
            if says_minus and excess == 0 and nominal and reading and -lower <= reading - nominal < lower / 2:
                return True
        return False

    def _settle_units(self) -> None:
        """A unit in the header of one deviation may be meant for both. Beside a nominal in %, a % is no share."""
        zone = self.zone
        sides = [self.columns[name] for name in (zone.lower_deviation, zone.upper_deviation) if name in self.columns]
        if any("%" in self.columns[name].header for name in (zone.nominal, zone.reading) if name in self.columns):
            shares = [name for name, column in self.columns.items() if column.unit == "%" and name != zone.reading]
            self.columns.update({name: replace(self.columns[name], unit="") for name in shares if name != zone.nominal})
            return
        for bare, other in permutations(sides, 2):
            has_own_unit = (
                bare.unit or zone.nominal not in self.columns or self.columns[zone.nominal].unit == other.unit
            )
            if not has_own_unit and _scale(other) != 1 and not self.samples(bare.position).units:
                message = f"'{bare.header}' may be in {other.unit}, as '{other.header}' is: put its unit in its header"
                self.assignment.alternatives.append(Alternative((replace(bare, unit=other.unit),), message))

    def _has_negative(self, column: Role) -> bool:
        sample = self.samples(column.position)
        return any(text[0] in "-−–" and text.strip("-−–0., ") for text in sample.texts)

    def _is_filled(self, row: int, *names: str) -> bool:
        samples = (self.samples(self.columns[name].position) for name in names if name in self.columns)
        return any(name in self.elsewhere for name in names) or any(sample.cells[row].strip() for sample in samples)

    def _numbers(self, name: str) -> list[Number]:
        column = self.columns.get(name)
        if column not in self._scaled:
            self._scaled[column] = self._numbers_as(name, self.columns.values())
        return self._scaled[column]

    def _numbers_as(self, name: str, columns: Collection[Role]) -> list[Number]:
        """The first numbers of the column that gives an input, or as many blanks."""
        column = next((column for column in columns if column.input.name == name), None)
        if not column:
            return [None] * len(self.samples(0).cells)
        numbers, scale = self.samples(column.position).numbers, _scale(column)
        return numbers if scale == 1 else [number and number * scale for number in numbers]


def _scale(column: Role) -> float:
    return (column.unit and conversion(column.unit, column.input.unit)) or 1


def _kind(lower: Number, upper: Number, nominal: Number) -> str:
    """What one row's bounds look like. Limits lie nearer to the nominal than to 0, and deviations nearer to 0."""
    bounds = [bound for bound in (lower, upper) if bound is not None]
    if not bounds or not nominal:
        return _UNTOLD
    nearer_nominal = [abs(bound - nominal) < abs(bound) for bound in bounds]
    if all(nearer_nominal) or (upper is None and lower and lower * nominal > 0):
        return _LIMITS
    if not any(nearer_nominal):
        is_plain = min(bounds) < 0 or all(_is_like_a_deviation(bound, nominal) for bound in bounds)
        return _DEVIATIONS if is_plain else _EITHER
    if lower is not None and lower < 0 < nominal:
        return _EITHER if _encloses(lower, upper, nominal) else _DEVIATIONS
    return _UNTOLD


def _figures_in(text: str) -> list[float]:
    return [float(figure.replace(",", ".")) for figure in _FIGURE.findall(text)]


def _is_among(number: float, figures: Sequence[float]) -> bool:
    return any(math.isclose(number, figure, abs_tol=1e-9) for figure in figures)


def _number_pair(cells: tuple[str, str]) -> tuple[float, float] | None:
    """A row's bound and nominal, if it has both and neither is 0."""
    bound, nominal = map(number_in, cells)
    return (bound, nominal) if bound and nominal else None


def _is_like_a_deviation(bound: float, nominal: float) -> bool:
    return abs(bound) <= _SMALL_SHARE * abs(nominal)


def _is_like_a_limit(bound: float, nominal: float) -> bool:
    return bound != nominal and _is_like_a_deviation(bound - nominal, nominal)


def _limits_or_deviations(columns: Sequence[Role]) -> str:
    return f"{_named(columns)} may hold limits or deviations: say which with --map"


def _encloses(lower: Number, upper: Number, value: Number) -> bool:
    return value is None or ((lower is None or lower <= value) and (upper is None or value <= upper))


def _named(columns: Sequence[Role]) -> str:
    return " and ".join(f"'{column.header}'" for column in columns)
