"""junit.xml: a suite for each rule. What leaves the audit incomplete is an error, since a skipped test looks green."""

from collections import Counter
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, ElementTree, SubElement, indent

from normcheck.engine.audit.result import Audit
from normcheck.engine.doubt_wording import worded
from normcheck.engine.language.model import Rule
from normcheck.reports import phrases
from normcheck.reports.audit import selection
from normcheck.reports.ci.paths import repository_path
from normcheck.reports.phrases import Finding, counted, printable

MOST_CASES = 10_000
_COUNTED = {"tests": "testcase", "failures": "failure", "errors": "error", "skipped": "skipped"}


def write(audit: Audit, path: Path) -> None:
    root = Element("testsuites", name="normcheck")
    findings = selection.gravest(audit, MOST_CASES)
    for rule in audit.rules.values():
        if any(audit.counts(rule=rule.id).values()):
            root.append(_suite(rule, findings.filter(rule=rule.id).to_dicts(), audit))
    if audit.doubts:
        suite = SubElement(root, "testsuite", name="audit")
        for doubt in audit.doubts:
            text = printable(worded(doubt))
            SubElement(SubElement(suite, "testcase", classname="audit", name=text[:200]), "error", message=text)
    if audit.held_lots:
        suite = SubElement(root, "testsuite", name="lots")
        for lot in audit.held_lots:
            case = SubElement(suite, "testcase", classname="lot.accepted", name=printable(lot.name)[:200])
            SubElement(case, "failure" if lot.is_rejected else "error", message=printable(lot.message))
    for suite in root:
        _number_repeated_names(suite)
    for element in (root, *root):
        element.attrib |= {name: str(len(element.findall(f".//{tag}"))) for name, tag in _COUNTED.items()}
        element.set("time", "0")
    indent(root)
    ElementTree(root).write(path, encoding="utf-8", xml_declaration=True)


def _suite(rule: Rule, shown: list[dict[str, Any]], audit: Audit) -> Element:
    suite = Element("testsuite", name=rule.id)
    counts = audit.counts(rule=rule.id)
    for finding in shown:
        _case(suite, finding, audit)
    passes = counts["pass"] - sum(finding["verdict"] == "pass" for finding in shown)
    if passes:
        SubElement(suite, "testcase", classname=rule.id, name=f"{rule.title}: passes on {counted(passes, 'row')}")
    more = sum(counts.values()) - passes - len(shown)
    if more:
        case = SubElement(suite, "testcase", classname=rule.id, name="further findings")
        SubElement(case, "skipped", message=f"{more:,} more are in findings.csv")
    return suite


def _number_repeated_names(suite: Element) -> None:
    """Of the cases that share a name, as a part's load cases do, GitLab keeps only one."""
    seen: Counter[str] = Counter()
    for case in suite:
        name = case.attrib["name"]
        seen[name] += 1
        if seen[name] > 1:
            case.set("name", f"{name}, no. {seen[name]}")


def _case(suite: Element, finding: Finding, audit: Audit) -> None:
    subject = phrases.shortened(", ".join(filter(None, [finding["id"], finding["characteristic"]])), 200)
    name = printable(f"{subject} ({phrases.place(finding)})")
    file = printable(repository_path(finding["file"]))
    case = SubElement(suite, "testcase", classname=finding["rule"], name=name, file=file)
    if finding["verdict"] != "pass":
        grave = selection.level(finding, audit) == "error"
        tag = "skipped" if not grave else "failure" if finding["verdict"] == "fail" else "error"
        outcome = SubElement(case, tag, message=printable(finding["message"]))
        outcome.text = printable(
            f"{phrases.label(finding)}: {finding['message']} ({finding['source']}). {phrases.advice(finding, audit)}"
        )
