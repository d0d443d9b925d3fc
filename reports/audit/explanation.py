"""A row's calculation as text, in the order in which an engineer would write it."""

from collections.abc import Iterator

from normcheck.engine.doubt_wording import worded
from normcheck.engine.formulas.calculation import Calculation, Explained, Step
from normcheck.reports.audit.terminal import finding_lines, line
from normcheck.reports.phrases import passing_size, share


def text(row: Explained, only: str | None = None) -> str:
    """A step that several rules need stands under the first."""
    blocks, seen = [], set[Step]()
    for finding, calculation in row.findings:
        if only in (None, finding["rule"]):
            heading, message = finding_lines(finding)
            lines = [heading, *map(line, _calculation(calculation, seen, row) if calculation else ()), message]
            if finding["utilisation"] is not None:
                lines.append(f"  Utilisation: {share(finding['utilisation'])}")
            if finding["verdict"] == "fail":
                lines.append(line(f"  {row.hints[finding['rule']]}"))
            lines += [line(f"  {passing_size(finding)}")]
            blocks.append("\n".join(filter(str.strip, lines)))
    idle = f"{row.account.file}:{row.line}: {only or 'no rule'} {'does not apply' if only else 'applies'} to this row."
    return "\n\n".join(
        [*(blocks or [line(idle)]), *(line(f"Incomplete: {worded(doubt)}") for doubt in row.account.doubts)]
    )


def _calculation(calculation: Calculation, seen: set[Step], row: Explained) -> Iterator[str]:
    for step in calculation.steps:
        if step not in seen:
            seen.add(step)
            yield from _step(step, row)
    yield f"    check: {calculation.symbols}"
    if calculation.numbers:
        yield f"           {calculation.numbers}"
    if calculation.guard_band:
        yield f"           with a guard band of {calculation.guard_band}"


def _step(step: Step, row: Explained) -> Iterator[str]:
    # Where a layout has several columns of readings, the finding names this one's.
    is_of_many = row.account.layout and f"{step.name} (2)" in row.account.columns
    header = None if is_of_many else row.account.columns.get(step.name)
    origin = {
        "cell": f"cell in column '{header}'" if header and not step.note else "",
        "assumed": "assumed",
        "default": "by default",
    }
    title = "" if step.origin in origin else step.title
    remark = "; ".join(filter(None, [origin.get(step.origin), title, step.note, step.source]))
    first, *rest = filter(None, [step.symbols, step.numbers, step.result])
    lines = [f"    {step.name} = {first}", *(f"    {' ' * len(step.name)} = {form}" for form in rest)]
    lines[-1] = f"{lines[-1]:<48}  ({remark})" if remark else lines[-1]
    yield from lines
