"""All the work in hand, and what was named when the page was started."""

import secrets
import threading
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from flask import abort, current_app

from normcheck._files import writing_temporary
from normcheck.engine.language.catalogue import built_in_names, find
from normcheck.engine.language.load import load_rules
from normcheck.web.jobs import Order
from normcheck.web.workers import Job, Task, Workers


@dataclass(frozen=True)
class Work:
    """Some uploads under one set of choices.

    Every choice makes a new work with its own address. So no two tabs can mix theirs, the browser's Back undoes a
    choice, and what an inspector confirms is what the page showed.
    """

    uploads: Path
    order: Order
    first_headers: Sequence[str] = ()
    """The headers as they were read before any choice, by which choices are remembered."""
    proposed: bool = False
    """Whether the rule set is one that was proposed for an earlier work."""
    is_demo: bool = False
    """The lots of the demo never enter the ledger."""
    sent_names: Mapping[str, str] = field(default_factory=dict)
    """What the user calls each control plan that had to be stored under a numbered name."""
    typed_over: tuple[str, ...] = ()
    """The columns that gave way to what was typed. That holds for this delivery alone, and is not saved."""
    id: str = field(default_factory=lambda: secrets.token_hex(8), init=False)
    tasks: dict[Hashable, Task] = field(default_factory=dict, init=False)


class Desk:
    def __init__(self, folder: Path, ledger: Path | None, rule_files: Sequence[str]) -> None:
        self.ledger = ledger.resolve() if ledger else None
        self.own_rules = [name if name in built_in_names() else str(find(name).resolve()) for name in rule_files]
        self.rule_names = [*self.own_rules, *built_in_names()]
        self._folder = folder
        self._works: dict[str, Work] = {}
        self._lock = threading.Lock()
        self._workers = Workers(self.new_folder())

    @cached_property
    def rule_sets(self) -> dict[str, str]:
        """The title of each rule set on offer. To compile them takes seconds, so the start does not wait for it."""
        rule_sets = {name: load_rules(name) for name in self.rule_names}
        return {name: rule_set.title or rule_set.id for name, rule_set in rule_sets.items()}

    def new_folder(self) -> Path:
        folder = self._folder / secrets.token_hex(8)
        with writing_temporary("the uploads"):
            folder.mkdir()
        return folder

    def reports(self, work: Work, name: str) -> Path:
        return self._folder / f"{work.id}-{name}"

    def add(self, work: Work) -> Work:
        self._works[work.id] = work
        return work

    def work(self, id: str) -> Work:
        return self._works.get(id) or abort(404)

    def task(self, work: Work, name: Hashable, job: Job, cancellable: bool = True) -> Task:
        """The work's task of that name, which is started if it is not there yet."""
        with self._lock:
            if name not in work.tasks:
                work.tasks[name] = self._workers.start(job, work.uploads, cancellable)
            return work.tasks[name]

    def close(self) -> None:
        self._workers.close()


def current_desk() -> Desk:
    desk: Desk = current_app.extensions["desk"]
    return desk
