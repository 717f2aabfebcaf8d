"""A lean HTTP client for loopback, since it shares the cores with what it measures."""

import asyncio
import re
import socket
import statistics
import time
from collections.abc import Iterable, Iterator
from dataclasses import dataclass


@dataclass(frozen=True)
class Run:
    seconds: float
    latencies_ms: list[float]

    @property
    def per_second(self) -> float:
        return len(self.latencies_ms) / self.seconds

    @property
    def median_ms(self) -> float:
        return statistics.median(self.latencies_ms)

    @property
    def p99_ms(self) -> float:
        return statistics.quantiles(self.latencies_ms, n=100)[98]


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def fetch(port: int, header: str, calls: Iterable[tuple[str, str]], clients: int = 1) -> Run:
    """GET each path once. Each answer must be a 200 that holds the text paired with its path."""
    waiting = iter(calls)
    latencies: list[float] = []

    async def together() -> None:
        await asyncio.gather(*(_client(port, header, waiting, latencies) for _ in range(clients)))

    started = time.perf_counter()
    asyncio.run(together())
    return Run(time.perf_counter() - started, latencies)


async def _client(
    port: int, header: str, calls: Iterator[tuple[str, str]], latencies: list[float]
) -> None:
    reader, writer = await asyncio.open_connection("127.0.0.1", port)
    for path, expected in calls:
        started = time.perf_counter()
        writer.write(f"GET {path} HTTP/1.1\r\nHost: 127.0.0.1\r\n{header}\r\n\r\n".encode())
        head = await asyncio.wait_for(reader.readuntil(b"\r\n\r\n"), 60)
        length = re.search(rb"(?i)content-length: (\d+)", head)
        body = await reader.readexactly(int(length[1])) if length else b""
        latencies.append((time.perf_counter() - started) * 1000)
        if not head.startswith(b"HTTP/1.1 200") or expected.encode() not in body:
            raise RuntimeError(f"{path} did not give {expected!r}: {head[:15]!r} {body[:200]!r}")
    writer.close()
