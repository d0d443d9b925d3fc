"""Keeps what each file gave, so that an unchanged file is not read again and a killed run resumes."""

import hashlib
import json
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import closing
from pathlib import Path

from normcheck._errors import NormcheckError
from normcheck.datasets.sources import Source
from normcheck.engine.audit.result import AuditedFile
from normcheck.engine.language.load import program_fingerprint
from normcheck.runs.audit import cache_entry
from normcheck.runs.audit.judging import Event, Job, Task, judge_source

Afresh = Callable[[Sequence[Task]], Generator[Iterable[Event], None, None]]
"""Gives the stream of each source that the cache lacks."""


class Cache:
    """One entry to a file and rule set, which a change of anything that the findings depend on replaces."""

    def __init__(self, folder: Path, job: Job, side_files: dict[str, str]) -> None:
        self.folder, self.job = folder, job
        judge = job.judge
        rules = [judge.rule_set.files, judge.rule_set.copied]
        wanted = [judge.passes, judge.makes_readings, judge.complete]
        current_waivers = [waiver.current for waiver in judge.waivers]
        self._grounds = _digest([program_fingerprint(), rules, wanted, side_files, current_waivers])

    def streams(self, sources: Sequence[Source], afresh: Afresh) -> Iterator[Iterable[Event]]:
        """The events of each source in turn."""
        kept_keys = [self._kept_key(source) for source in sources]
        # Whoever judges a file hashes it again, since it may have been replaced by then.
        tasks: list[Task] = [(source, None) for source, key in zip(sources, kept_keys, strict=True) if not key]
        with closing(afresh(tasks)) as fresh:
            for source, key in zip(sources, kept_keys, strict=True):
                yield self._replayed(source, key) if key else self._recorded(source, next(fresh))

    def _kept_key(self, source: Source) -> str | None:
        """The key of the source's entry, if that is for the file as it is now."""
        key = cache_entry.key_of(self._path(source)) if source.path else None
        try:
            return key if key and key == self._key(source, source.sha256()) else None
        except NormcheckError:
            return None

    def _replayed(self, source: Source, key: str) -> Iterable[Event]:
        return cache_entry.read(self._path(source), key) or self._recorded(source, judge_source(source, self.job))

    def _recorded(self, source: Source, events: Iterable[Event]) -> Iterator[Event]:
        if not source.path:
            yield from events
            return
        with closing(cache_entry.Draft(self._path(source))) as draft:
            for event in events:
                draft.add(event)
                if isinstance(event, AuditedFile) and not event.error:
                    draft.publish(self._key(source, event.sha256))
                yield event

    def _path(self, source: Source) -> Path:
        return self.folder / f"{_digest([source.name, self.job.settings.rules, self.job.judge.complete])}.zip"

    def _key(self, source: Source, sha256: str) -> str:
        options = repr(self.job.settings.options_for(source.name))
        return _digest([source.name, sha256, source.partitions, options, self._grounds])


def _digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value).encode()).hexdigest()
