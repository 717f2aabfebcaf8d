import signal
from argparse import ArgumentParser
from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand
from django.core.servers.basehttp import get_internal_wsgi_application
from django.db import connection
from granian import Granian
from granian.constants import Interfaces
from granian.log import LogLevels

from registry.operations.address import add_address_arguments, free_address
from registry.operations.gateway import Gateway
from registry.operations.supervisor import die_with_parent


class Command(BaseCommand):
    help = "Runs the web server alone."

    def add_arguments(self, parser: ArgumentParser) -> None:
        add_address_arguments(parser)

    def handle(self, *, host: str, port: int, **options: Any) -> None:
        connection.close()  # The processes forked below must not share it.
        Granian(
            settings.WSGI_APPLICATION,
            address=free_address(host, port),
            port=port,
            interface=Interfaces.ASGINL,
            websockets=False,
            workers=settings.ELT_WEB_PROCESSES,
            respawn_failed_workers=True,
            workers_kill_timeout=5,
            log_level=LogLevels.error,
            log_dictconfig=settings.LOGGING,
        ).serve(target_loader=load_application)


def load_application(target: str) -> Callable[..., Any]:
    die_with_parent(signal.SIGKILL)
    return Gateway(get_internal_wsgi_application())
