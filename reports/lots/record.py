"""A supplier's record for one part over time, from the ledger."""

from typing import Any

from markupsafe import Markup

from normcheck._text import printable
from normcheck.engine.lots.records import Entry, Record, steps
from normcheck.engine.lots.switching import RESUME
from normcheck.reports.phrases import shortened

_ENTRIES_SHOWN, _LOTS_CHARTED = 10, 40
_LEFT, _RIGHT, _TOP, _BOTTOM = 48, 430, 16, 144
_INK, _FAINT, _BAND, _BLUE, _RED = "#1c2530", "#8792a0", "#e6eaef", "#7fa3c7", "#b3261e"


def totals(record: Record) -> str:
    """How many of the lots that count for switching were accepted and rejected, in words."""
    decisions = [step.decision for step in steps(record.entries)]
    return f"{decisions.count('accept')} accepted, {decisions.count('reject')} rejected"


def day(entry: Entry) -> str:
    """The lot's own date, or else, in brackets, the day on which it was recorded."""
    return entry.date[:10] or f"({entry.recorded[:10]})"


def remark(entry: Entry) -> str:
    """What a person did, or why the entry does not count."""
    if entry.person:
        return f"{'Resumed' if entry.decision == RESUME else 'Started'} by {entry.person}: {entry.reason}"
    if entry.counted:
        return ""
    return "does not count" if entry.decision == "incomplete" else "resubmitted, does not count"


def over_time(record: Record) -> dict[str, Any]:
    """What lots.html shows of a record."""
    decided = [entry for entry in record.entries if entry.inspected and entry.decision != "incomplete"]
    return {
        "totals": totals(record),
        "chart": _chart(decided[-_LOTS_CHARTED:]),
        "total_entries": len(record.entries),
        "entries": [
            {
                "day": day(entry),
                "lot": entry.lot,
                "decision": entry.decision,
                "inspection": entry.inspection,
                "result": "" if entry.inspected is None else f"{entry.nonconforming} of {entry.inspected}",
                "remark": remark(entry),
            }
            for entry in record.entries[-_ENTRIES_SHOWN:]
        ],
    }


def _chart(entries: list[Entry]) -> Markup:
    if not entries:
        return Markup()
    shares = [100 * (entry.nonconforming or 0) / (entry.inspected or 1) for entry in entries]
    highest = next(top for top in (2, 5, 10, 20, 50, 100) if top >= max(shares))
    slot = (_RIGHT - _LEFT) / max(len(entries), 6)
    labelled_every = -(-len(entries) // 6)
    shapes = []
    for index, (entry, share) in enumerate(zip(entries, shares, strict=True)):
        left = _LEFT + index * slot
        shapes += _bar(entry, left, slot, max(1.5, share / highest * (_BOTTOM - _TOP)))
        if index % labelled_every == 0:
            shapes.append(_text(left + slot / 2, _BOTTOM + 17, shortened(entry.lot, 9), "middle"))
    shapes += [_text(_LEFT - 5, _TOP + 4, f"{highest} %", "end"), _text(_LEFT - 5, _BOTTOM + 4, "0 %", "end")]
    shapes.append(f'<path d="M{_LEFT} {_TOP}V{_BOTTOM}H{_RIGHT}" fill="none" stroke="{_FAINT}"/>')
    label = "The share of nonconforming parts in the sample of each lot"
    opening = f'<svg viewBox="0 0 440 170" role="img" aria-label="{label}" font-size="11" fill="{_INK}">'
    return Markup(f"{opening}{''.join(shapes)}</svg>")


def _bar(entry: Entry, left: float, slot: float, height: float) -> list[str]:
    is_rejected, top = entry.decision == "reject", _BOTTOM - height
    shapes = [_rect(left, _TOP, slot, _BAND)] if entry.inspection == "tightened" else []
    shapes.append(_rect(left + 0.25 * slot, top, 0.5 * slot, _RED if is_rejected else _BLUE))
    if is_rejected:
        shapes.append(
            f'<path d="M{left + slot / 2 - 4:.1f} {top - 12:.1f}l8 8m0-8l-8 8" stroke="{_RED}" stroke-width="2"/>'
        )
    return shapes


def _rect(left: float, top: float, width: float, colour: str) -> str:
    return f'<rect x="{left:.1f}" y="{top:.1f}" width="{width:.1f}" height="{_BOTTOM - top:.1f}" fill="{colour}"/>'


def _text(x: float, y: float, text: str, anchor: str) -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}">{Markup.escape(printable(text))}</text>'
