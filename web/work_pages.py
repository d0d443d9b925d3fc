"""A work's result, the choices that lead to the next one, and what can be had on request."""

import shutil
from collections.abc import Hashable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from flask import Blueprint, abort, make_response, redirect, render_template, request, send_from_directory, url_for
from werkzeug import Response
from werkzeug.datastructures import FileStorage

from normcheck._errors import NormcheckError
from normcheck.reports.output import FORMATS
from normcheck.runs import choices
from normcheck.runs.lots import receiving
from normcheck.runs.settings import Settings
from normcheck.web import forms, guards, jobs, remedies, uploads
from normcheck.web.desk import Work, current_desk
from normcheck.web.jobs import Outcome
from normcheck.web.workers import CANCELLED, Job

pages = Blueprint("work", __name__, url_prefix="/work/<id>")

_PATIENCE_SECONDS = 1.5
"""Work that takes longer shows its progress."""
_MOST_FILES_LISTED = 100
_JUDGED, _RECORDED = "judged", "recorded"


def go_to(work: Work, anchor: str | None = None) -> Response:
    return redirect(url_for("work.show", id=current_desk().add(work).id, _anchor=anchor), 303)


@pages.get("")
def show(id: str) -> str:
    work = current_desk().work(id)
    outcome = _outcome(work)
    folder = _report_folder(work)
    return render_template(
        "work.html",
        work=work,
        outcome=outcome,
        order=outcome.order,
        recorded=_RECORDED in work.tasks,
        offer=_offer(work, outcome),
        files=uploads.names_in(work.uploads)[:_MOST_FILES_LISTED],
        written=sorted(path.name for path in folder.glob("*")),
        formats=FORMATS,
        choices=choices,
        framed_report=jobs.FRAMED_REPORT,
    )


@pages.get("/progress")
def progress(id: str) -> dict[str, Any]:
    running = [task for task in list(current_desk().work(id).tasks.values()) if not task.finished.is_set()]
    latest = running[-1].progress if running else None
    if not latest:
        return {"running": bool(running)}
    words = f"{latest.rows:,} rows checked; {latest.files_done:,} of {latest.files:,} files done"
    return {"running": True, "words": words, "share": latest.files_done / latest.files}


@pages.post("/cancel")
def cancel(id: str) -> Response:
    work = current_desk().work(id)
    for name, task in list(work.tasks.items()):
        if task.cancellable and not task.finished.is_set():
            task.cancel()
            if name != _JUDGED:
                work.tasks.pop(name, None)
    return redirect(url_for("work.show", id=id), 303)


@pages.post("/again")
def again(id: str) -> Response:
    return go_to(replace(current_desk().work(id)))


@pages.post("/column/<int:table_number>/<int:column_number>")
def settle(id: str, table_number: int, column_number: int) -> Response:
    work = current_desk().work(id)
    outcome = _outcome(work)
    try:
        table = outcome.preview.tables[table_number]
        header = table.columns[column_number].header
    except IndexError:
        abort(404)
    answer = forms.one_of(request.form, "answer", [choices.IGNORE, *outcome.answers.titles]) or ""
    settings = outcome.preview.answered(outcome.order.settings, table, header, answer, outcome.answers)
    return go_to(_chosen(work, settings), f"column-{table_number}-{column_number}")


@pages.post("/doubt/<int:number>")
def leave_label_out(id: str, number: int) -> Response:
    work = current_desk().work(id)
    outcome = _outcome(work)
    if number >= len(outcome.doubts) or not remedies.button(outcome.doubts[number], outcome.preview):
        abort(404)
    settings = remedies.without_label(outcome.order.settings, outcome.doubts[number], outcome.preview)
    return go_to(_chosen(work, settings), "reading")


@pages.post("/rules")
def choose_rules(id: str) -> Response:
    """The choices of columns and values go, since they name the inputs of the former rule set."""
    work = current_desk().work(id)
    rules = forms.one_of(request.form, "rules", current_desk().rule_names) or ""
    settings = Settings(rules, replace(work.order.settings.read, map={}, ignore=(), set={}))
    return go_to(replace(_chosen(work, settings), proposed=False))


@pages.post("/options")
def choose_options(id: str) -> Response:
    work = current_desk().work(id)
    outcome = _outcome(work)
    settings = outcome.order.settings
    read = forms.read_options(request.form, settings.read, outcome.inputs)
    return go_to(_chosen(work, replace(settings, read=read)))


@pages.post("/with")
def choose_second_file(id: str) -> Response:
    work = current_desk().work(id)
    upload = request.files.get("upload")
    if upload:
        work, name = _with_second_upload(work, upload)
    else:
        name = forms.one_of(request.form, "with", uploads.names_in(work.uploads)) or ""
    # What was left out of the data would be left out of this file too, unasked.
    settings = choices.with_nothing_left_out(work.order.settings) if name else work.order.settings
    order = replace(work.order, settings=replace(settings, read=replace(settings.read, with_file=name or None)))
    if not order.items:
        raise NormcheckError("That is the only file to check. Add the control plan or the loads as a second file.")
    return go_to(replace(work, order=order))


def _with_second_upload(work: Work, upload: FileStorage) -> tuple[Work, str]:
    """Also gives its stored name. A corrected file takes the place of the former, which earlier works still need."""
    sent_name = uploads.plain_name(upload.filename or "")
    former = work.order.settings.read.with_file or ""
    if "/" in former and Path(former).name == sent_name:
        # Left in its folder, the former would be checked as data.
        copy = Path(shutil.copytree(work.uploads, current_desk().new_folder(), dirs_exist_ok=True))
        upload.save(copy / former)
        return replace(work, uploads=copy), former
    name = uploads.save_second_file(upload, work.uploads)
    if name == former or work.sent_names.get(former, former) != sent_name:
        return work, name
    order = replace(work.order, uploads=tuple(work.order.items))
    return replace(work, order=order, sent_names={**work.sent_names, name: sent_name}), name


@pages.post("/recall")
def recall(id: str) -> Response:
    work = current_desk().work(id)
    offer = _offer(work, _outcome(work)) or abort(404)
    read = replace(offer.read, with_file=work.order.settings.read.with_file)
    return go_to(replace(_chosen(work, replace(offer, read=read)), proposed=False))


@pages.post("/lot")
def decide_as_lot(id: str) -> Response:
    work = current_desk().work(id)
    receipt = forms.receipt(request.form, None if work.is_demo else current_desk().ledger)
    if bool(work.order.uploads) == bool(receipt.counts):
        raise NormcheckError("Give either the readings or the counts.")
    order = replace(work.order, receipt=receipt)
    return go_to(replace(work, order=order))


@pages.post("/delivery")
def choose_delivery(id: str) -> Response:
    """Whether what was typed holds, or what the files state."""
    work = current_desk().work(id)
    outcome = _outcome(work)
    receipt = work.order.receipt or abort(404)
    if forms.one_of(request.form, "holds", ("typed", "stated")) == "typed":
        order = replace(work.order, settings=receiving.without_columns(work.order.settings, outcome.differences))
        headers = (header for difference in outcome.differences for header in difference.headers)
        work = replace(work, typed_over=(*work.typed_over, *headers))
    else:
        withdrawn = {difference.name: "" for difference in outcome.differences}
        order = replace(work.order, receipt=forms.receipt(receipt.typed | withdrawn, receipt.ledger))
    return go_to(replace(work, order=order))


@pages.post("/confirm")
def confirm(id: str) -> Response:
    desk = current_desk()
    work = desk.work(id)
    outcome = _outcome(work)
    if not (outcome.lots and outcome.order.receipt and outcome.order.receipt.ledger):
        abort(404)
    desk.task(work, _RECORDED, partial(jobs.record, outcome, desk.reports(work, _RECORDED)), cancellable=False)
    return redirect(url_for("work.show", id=id, _anchor="result"), 303)


@pages.get("/reports/<name>")
def report(id: str, name: str) -> Response:
    folder = _report_folder(current_desk().work(id))
    response = send_from_directory(folder, name, as_attachment="save" in request.args or not name.endswith(".html"))
    response.headers["Content-Security-Policy"] = guards.REPORT_POLICY
    return response


@pages.get("/formats/<name>")
def export(id: str, name: str) -> Response:
    desk = current_desk()
    work = desk.work(id)
    if name not in FORMATS:
        abort(404)
    job = partial(jobs.export, _judged(work).order, name, desk.reports(work, name))
    path: Path = _awaited(work, ("format", name), job, is_download=True)
    return send_from_directory(path.parent, path.name, as_attachment=True)


@pages.get("/normcheck.toml")
def saved_choices(id: str) -> Response:
    work = current_desk().work(id)
    order = _judged(work).order
    read = order.settings.read
    read = replace(read, with_file=work.sent_names.get(read.with_file or "", read.with_file))
    read = replace(read, ignore=tuple(header for header in read.ignore if header not in work.typed_over))
    toml = choices.as_toml(replace(order.settings, read=read), folder=order.items[0] if len(order.items) == 1 else "")
    return Response(toml, 200, {"Content-Disposition": "attachment; filename=normcheck.toml"}, "application/toml")


@pages.get("/calculation")
def calculation(id: str) -> str:
    work = current_desk().work(id)
    row = (
        forms.one_of(request.args, "file", uploads.names_in(work.uploads)) or "",
        forms.text(request.args, "piece"),
        forms.whole_number(request.args, "line"),
    )
    if row[1:] == (None, None):
        raise NormcheckError("Name the row by its part's id, or by its line in the file.")
    rows = _awaited(work, row, partial(jobs.calculate, _judged(work).order, *row))
    return render_template("calculation.html", work=work, rows=rows, most=jobs.MOST_CALCULATIONS)


def _awaited(work: Work, name: Hashable, job: Job, is_download: bool = False) -> Any:
    """The job's result. If it has none yet, or fails, the request ends with a page that says so."""
    task = current_desk().task(work, name, job)
    if not task.finished.wait(_PATIENCE_SECONDS):
        abort(make_response(render_template("waiting.html", work=work, task=task, is_download=is_download), 202))
    if task.error:
        is_main = name in (_JUDGED, _RECORDED)
        if not is_main:
            work.tasks.pop(name, None)
        status = 200 if task.error == CANCELLED else 400
        abort(make_response(render_template("error.html", error=task.error, work=work, again=is_main), status))
    return task.result


def _outcome(work: Work) -> Outcome:
    name = _RECORDED if _RECORDED in work.tasks else _JUDGED
    outcome: Outcome = _awaited(work, name, partial(jobs.judge, work.order, current_desk().reports(work, _JUDGED)))
    return outcome


def _judged(work: Work) -> Outcome:
    outcome = _outcome(work)
    if outcome.error:
        raise NormcheckError(outcome.error)
    return outcome


def _report_folder(work: Work) -> Path:
    return current_desk().reports(work, _RECORDED if _RECORDED in work.tasks else _JUDGED)


def _chosen(work: Work, settings: Settings) -> Work:
    """The work that follows from a choice, which is remembered for the next file with these headers."""
    headers = work.first_headers or _outcome(work).preview.headers
    if headers and settings.rules:
        choices.remember(headers, settings.rules, settings.read)
    proposed = work.proposed or not work.order.settings.rules
    return replace(work, order=replace(work.order, settings=settings), first_headers=headers, proposed=proposed)


def _offer(work: Work, outcome: Outcome) -> Settings | None:
    """What was chosen for the last file with these headers, until something is chosen for this one."""
    earlier = None if work.first_headers else choices.recall(outcome.preview.headers)
    if not earlier or earlier.rules not in current_desk().rule_names:
        return None
    return earlier if choices.choices_in(earlier.read) or earlier.rules != outcome.order.settings.rules else None
