"""Reading rows takes as long as entering them, so a long file is read on a second core."""

import gc
import logging
import os
import signal
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from multiprocessing import Pipe

from registry.exchange.chunks import Chunks
from registry.exchange.layout import Layout
from registry.exchange.rows import read_row
from registry.exchange.sheets.lines import Line
from registry.records.bulk.rows import Row
from registry.records.bulk.staff_tasks import judge_beforehand

logger = logging.getLogger(__name__)

WORTH_A_PROCESS = 2_000  # rows

ReadChunk = tuple[list[Line], list[Row]]


def read_ahead(chunks: Chunks, *, dry_run: bool = False) -> Iterator[ReadChunk]:
    layout = chunks.table.layout
    if chunks.rows < WORTH_A_PROCESS:
        return ((lines, _read(lines, layout, dry_run)) for lines in chunks.lines())
    return read_apart(chunks.lines, layout, dry_run=dry_run)


def _read(lines: list[Line], layout: Layout, dry_run: bool) -> list[Row]:
    return [judge_beforehand(read_row(line, layout), with_keys=not dry_run) for line in lines]


def read_apart(
    chunks: Callable[[], Iterable[list[Line]]], layout: Layout, *, dry_run: bool
) -> Iterator[ReadChunk]:
    """Both processes go through `chunks()`, which must not use the database.

    It forks by itself, since `multiprocessing` lets no Celery worker have a child. The pipe keeps
    the reader one chunk ahead, and ends it if the import is killed.
    """
    receiver, sender = Pipe(duplex=False)
    with fewer_collections():
        if not (reader := os.fork()):
            try:
                receiver.close()
                os.nice(10)  # look-ups come first
                for lines in chunks():
                    sender.send(_read(lines, layout, dry_run))
            except (BrokenPipeError, KeyboardInterrupt):
                pass
            except Exception:
                logger.exception("The reading of an import's rows failed.")
            finally:
                os._exit(0)  # without closing what it shares with its parent
        sender.close()
        try:
            for lines in chunks():
                yield lines, receiver.recv()  # raises EOFError if the reader has died
        finally:
            receiver.close()
            os.kill(reader, signal.SIGKILL)
            os.waitpid(reader, 0)


@contextmanager
def fewer_collections() -> Iterator[None]:
    """Rows are many small objects, which counting frees. Looking for cycles only slows them."""
    usual = gc.get_threshold()
    gc.set_threshold(100_000, *usual[1:])
    try:
        yield
    finally:
        gc.set_threshold(*usual)
