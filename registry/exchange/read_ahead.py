"""Reading rows takes nearly as long as entering them, so a long file is read on a second core."""

import multiprocessing
from collections.abc import Iterator
from contextlib import suppress
from multiprocessing.connection import Connection

from registry.exchange.chunks import Chunks
from registry.exchange.rows import read_row
from registry.exchange.sheets.lines import Line
from registry.records.bulk.rows import Row
from registry.records.bulk.staff_tasks import judge_beforehand

WORTH_A_PROCESS = 2_000  # rows

ReadChunk = tuple[list[Line], list[Row]]


def read_ahead(chunks: Chunks) -> Iterator[ReadChunk]:
    """For the command alone: a Celery worker may not fork. The reader never uses the database."""
    if chunks.rows < WORTH_A_PROCESS:
        yield from _read(chunks)
        return
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    reader = context.Process(target=_send, args=[chunks, receiver, sender], daemon=True)
    reader.start()
    sender.close()
    with receiver:
        while chunk := receiver.recv():  # raises EOFError if the reader has died
            yield chunk
    reader.join()


def _read(chunks: Chunks) -> Iterator[ReadChunk]:
    for lines in chunks.lines():
        yield lines, [judge_beforehand(read_row(line, chunks.table.layout)) for line in lines]


def _send(chunks: Chunks, receiver: Connection, sender: Connection) -> None:
    """The pipe keeps it one chunk ahead, and ends it if the import is killed."""
    receiver.close()
    with suppress(BrokenPipeError, KeyboardInterrupt):
        for chunk in _read(chunks):
            sender.send(chunk)
        sender.send(None)
