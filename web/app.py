"""The Flask application: its pages, and how it words an error."""

from flask import Flask, Response, render_template, send_file
from jinja2 import StrictUndefined
from werkzeug.exceptions import HTTPException

from normcheck._errors import NormcheckError
from normcheck._version import VERSION
from normcheck.engine.lots.tables import INSPECTIONS, TITLES
from normcheck.reports import pages, phrases
from normcheck.web import bench_pages, forms, guards, remedies, start_pages, uploads, work_pages
from normcheck.web.desk import Desk

_EXPLANATIONS = {404: "There is no such page. Work is kept only until normcheck stops.", 413: uploads.TOO_LARGE}


def create_app(desk: Desk) -> Flask:
    app = Flask(__name__)
    app.extensions["desk"] = desk
    app.config.update(
        MAX_CONTENT_LENGTH=uploads.MOST_BYTES,
        MAX_FORM_MEMORY_SIZE=uploads.MOST_BYTES,
        MAX_FORM_PARTS=uploads.MOST_FILES + 100,
    )
    app.jinja_options = {"undefined": StrictUndefined, "trim_blocks": True, "lstrip_blocks": True}
    app.jinja_env.filters.update(cut=phrases.shortened, counted=phrases.counted, share=phrases.share)
    app.jinja_env.globals.update(
        desk=desk,
        version=VERSION,
        phrases=phrases,
        uploads=uploads,
        forms=forms,
        remedies=remedies,
        plans=TITLES,
        inspections=INSPECTIONS,
        aqls=start_pages.offered_aqls,
        suppliers=start_pages.ledger_records,
        report=pages.load("parts.html", None).module,
    )
    for module in (start_pages, work_pages, bench_pages):
        app.register_blueprint(module.pages)
    app.add_url_rule("/report.css", "report_styles", _report_styles)
    app.register_error_handler(NormcheckError, _refusal)
    app.register_error_handler(HTTPException, _failure)
    app.after_request(guards.protect)
    return app


def _report_styles() -> Response:
    return send_file(pages.TEMPLATES / "style.css", "text/css")


def _refusal(error: NormcheckError) -> tuple[str, int]:
    return render_template("error.html", error=str(error)), 400


def _failure(error: HTTPException) -> tuple[str, int]:
    code = error.code or 500
    return render_template("error.html", error=_EXPLANATIONS.get(code, error.description)), code
