"""kombu's filesystem transport, made safe for processes that race or are killed."""

import time
import uuid
from pathlib import Path
from typing import Any

from kombu.transport import filesystem
from kombu.utils.json import dumps

MAX_WAIT_SECONDS = 0.4


class Channel(filesystem.Channel):
    # One queue needs no table of exchanges, whose file a reader could find half written.
    supports_fanout = False

    def _put(self, queue: str, payload: Any, **kwargs: Any) -> None:  # type: ignore[override]
        """kombu writes in place, and a worker that reads the file too early dies of it."""
        draft = Path(self.data_folder_out, f"{time.time_ns()}_{uuid.uuid4()}")
        draft.write_text(dumps(payload))
        draft.rename(f"{draft}.{queue}.msg")


class Transport(filesystem.Transport):
    Channel = Channel

    def drain_events(self, connection: Any, timeout: float | None = None) -> None:  # type: ignore[override]
        """A worker notices a request to stop only between two of these waits."""
        timeout = min(timeout or MAX_WAIT_SECONDS, MAX_WAIT_SECONDS)
        super().drain_events(connection, timeout=timeout)
