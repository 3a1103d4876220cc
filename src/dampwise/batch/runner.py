"""Batches of jobs, run in parallel through joblib: on this machine, or on a Dask cluster."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from typing import Any
from uuid import uuid4

from joblib import Parallel, cpu_count, delayed

from dampwise.batch.jobs import Job, ModalJob, encode_job, job_key
from dampwise.batch.process import execute, stop_batch
from dampwise.batch.results import Modes, Response, Result
from dampwise.batch.settings import DEFAULT_TIME_LIMIT
from dampwise.batch.store import Store
from dampwise.building.frame import Frame
from dampwise.errors import EngineError

Progress = Callable[[str, int, int], None]  # the stage, the jobs done and the jobs in all


@dataclass(frozen=True)
class Runner:
    store: Store | None = None
    workers: int | None = None  # one for each core
    time_limit: float = DEFAULT_TIME_LIMIT  # for each job, in seconds
    progress: Progress | None = None
    scheduler: str | None = None

    def run(self, jobs: Sequence[Job[Response]], stage: str) -> list[Result[Response]]:
        """Results in the order of the jobs. Equal jobs run once, and stored ones not at all."""
        keys = [job_key(encode_job(job)) for job in jobs]
        distinct = dict(zip(keys, jobs, strict=True))
        results: dict[str, Result[Response]] = {}
        for key, job in distinct.items():
            if self.store and (stored := self.store.load(key, job.response_type)):
                results[key] = stored
        self.report(stage, len(results), len(distinct))

        if pending := [(key, job) for key, job in distinct.items() if key not in results]:
            batch = uuid4().hex
            with self._parallel(batch) as parallel:
                # Bound beforehand, since joblib would leave a bare argument on one Dask worker, to be lost with it.
                calls = (
                    delayed(partial(_run, key, encode_job(job), job.response_type, self.time_limit, batch))()
                    for key, job in pending
                )
                finished = parallel(calls)
                try:
                    for key, result in finished:
                        results[key] = result
                        if self.store:
                            self.store.save(key, distinct[key].response_type, result)
                        self.report(stage, len(results), len(distinct))
                except BaseException as error:
                    finished.throw(error)  # so that joblib starts no more, and raises it in turn
        return [results[key] for key in keys]

    def run_one(self, job: Job[Response], stage: str) -> Result[Response]:
        return self.run([job], stage)[0]

    def modes(self, frame: Frame) -> Modes:
        return self.run_one(ModalJob(frame), "Modal analysis").require("modal analysis")

    def report(self, stage: str, done: int, total: int) -> None:
        if self.progress:
            self.progress(stage, done, total)

    @contextmanager
    def _parallel(self, batch: str) -> Iterator[Parallel]:
        if self.scheduler:
            from dampwise.batch.cluster import on_the_cluster

            with on_the_cluster(self.scheduler, batch) as parallel:
                yield parallel
            return
        try:
            # The threads only wait: each analysis runs in an OpenSees process of its own.
            yield Parallel(self.workers or cpu_count(), backend="threading", return_as="generator_unordered")
        except BaseException:
            stop_batch(batch)
            raise


def _run(key: str, job: bytes, response_type: type, time_limit: float, batch: str) -> tuple[str, Result[Any]]:
    if job_key(job) != key:
        raise EngineError(
            "A worker has another version of dampwise or OpenSeesPy, and could give other results. Install the same "
            "ones on every machine."
        )
    return key, execute(job, response_type, time_limit, batch)
