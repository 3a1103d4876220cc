"""A Dask cluster as joblib's backend. Jobs and results cross the network, so no files need be shared."""

import logging
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from typing import Any

from distributed import Client
from joblib import Parallel
from joblib._dask import DaskDistributedBackend

from dampwise.batch.process import stop_batch
from dampwise.errors import EngineError, InputError

CONNECT_LIMIT = 15  # seconds
LEAST_WIDTH = 128  # jobs offered at a time, so that workers that leave a queue late find some

log = logging.getLogger(__name__)


class _Backend(DaskDistributedBackend):  # type: ignore[misc]
    def effective_n_jobs(self, n_jobs: int) -> int:
        """Given one worker, joblib would run the jobs here."""
        return max(sum(self.client.nthreads().values()), LEAST_WIDTH)

    def submit(self, func: Any, callback: Callable[[object], None]) -> Future[Any]:
        """joblib would wait for ever for a job that Dask has given up on."""
        future: Future[Any] = super().submit(func, callback)

        def report_failure(done: Future[Any]) -> None:
            if error := done.exception():
                callback(error)

        future.add_done_callback(report_failure)
        return future

    def retrieve_result_callback(self, out: object) -> Any:
        if isinstance(out, BaseException):
            cause = repr(out)[:300]
            raise EngineError(f"The cluster lost a job ({cause}). Finished analyses are kept: run the command again.")
        return super().retrieve_result_callback(out)


@contextmanager
def on_the_cluster(address: str, batch: str) -> Iterator[Parallel]:
    try:
        client = Client(address, timeout=CONNECT_LIMIT, set_as_default=False)  # type: ignore[no-untyped-call]
    except ValueError as error:
        raise InputError(f"{error}. Write it like tcp://10.0.0.5:8786.", field="scheduler") from None
    except OSError:
        raise EngineError(f"No Dask scheduler answers at {address}. Check that it runs, and its address.") from None
    with client:
        if not client.nthreads():  # type: ignore[no-untyped-call]
            log.warning("The scheduler at %s has no workers yet. Waiting for one.", address)
        try:
            yield Parallel(-1, backend=_Backend(client=client), batch_size=1, return_as="generator_unordered")
        except BaseException:
            # Dask cannot stop a job that has started, which would hold its worker until it ended.
            with suppress(Exception):
                if client.status == "running":
                    client.run(stop_batch, batch, on_error="ignore", callback_timeout=CONNECT_LIMIT)
            raise
