"""The `elt-registry` command, which is `manage.py` in a checkout."""

import os
import secrets
import sys
from argparse import ArgumentError, ArgumentParser
from contextlib import suppress
from difflib import get_close_matches

import django
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.management import CommandError, execute_from_command_line, get_commands
from django.db import DatabaseError, OperationalError

from registry import __version__
from registry.language.catalogues import compile_catalogues
from registry.language.own_catalogues import compile_own_catalogues
from registry.operations.address import add_address_arguments, local_url

HELP = """\
usage: elt-registry COMMAND [OPTIONS]

A national register of aircraft emergency beacons (406 MHz ELTs).

  serve [--demo]             run the whole registry on this machine
  adduser EMAIL --role ROLE  create an owner, staff, rcc or admin user
  decode HEX...              explain beacon IDs or messages
  code_elt --type T ...      work out the ID that this State expects
  new_state CODE --marks P   print a profile for another State
  new_language CODE          print the texts to translate for it
  import_register FILE       read a register from CSV or XLSX
  export_register FILE       write the register to CSV or XLSX
  receive_alerts [FILE...]   store alerts from text, mail or standard input
  backup FILE                save everything, attachments included
  restore FILE               load a backup
  migrate                    bring the database up to this version
  status                     say whether background work is getting done
  web, worker, beat          run one part of the registry

`elt-registry COMMAND --help` explains one; `elt-registry help --commands` lists them all.
Settings come from the environment: ELT_STATE or ELT_STATE_FILE, ELT_DATA_DIR, ELT_BASE_URL,
DATABASE_URL, REDIS_URL and EMAIL_URL. With none set, the data is kept in a folder of its own."""

TRY_AGAIN_LATER = 75  # EX_TEMPFAIL, on which a mail server keeps the mail in its queue
HELP_FLAGS = {"-h", "--help"}
COMMANDS_THAT_WRITE_A_PROFILE = {"new_language", "new_state"}
COMMANDS_WITHOUT_DATA = {"code_elt", "decode", "help", *COMMANDS_THAT_WRITE_A_PROFILE}
DJANGO_COMMANDS_ON_DATA = {"changepassword", "clearsessions", "dumpdata", "runserver", "shell"}


def main() -> None:
    arguments = sys.argv[1:]
    if arguments in ([], ["help"], ["-h"], ["--help"]):
        print(HELP)
    elif arguments in (["version"], ["--version"]):
        print(f"elt-registry {__version__}")
    else:
        try:
            run(arguments[0], arguments[1:])
        except (CommandError, ImproperlyConfigured) as error:
            sys.exit(str(error))
        except DatabaseError as error:
            if "--traceback" in arguments or type(error) not in (DatabaseError, OperationalError):
                raise
            cause = str(error).partition("\n")[0].rstrip(".")
            print(f"The database cannot be used: {cause}.", file=sys.stderr)
            sys.exit(TRY_AGAIN_LATER if arguments[0] == "receive_alerts" else 1)
        except KeyboardInterrupt:
            sys.exit(130)
        except BrokenPipeError:  # As after `| head`. Python would complain again as it exits.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            sys.exit(141)


def run(command: str, options: list[str]) -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "registry.settings")
    stores_nothing = command in COMMANDS_WITHOUT_DATA or bool(HELP_FLAGS.intersection(options))
    if command in COMMANDS_THAT_WRITE_A_PROFILE:
        for name in ("ELT_STATE_FILE", "ELT_STATE", "ELT_DEFAULT_LANGUAGE"):
            os.environ.pop(name, None)  # They may name what is about to be written.
    if stores_nothing:
        os.environ["ELT_SECRET_KEY"] = secrets.token_hex(32)  # So that none is written to disk.
    elif command in ("serve", "web"):
        settle_environment(options)
    if settings.ASSETS_DIR != settings.PACKAGE_DIR:
        compile_catalogues(settings.ASSETS_DIR / "locale")
    if settings.ELT_OWN_CATALOGUES and not stores_nothing:
        compile_own_catalogues(settings.ELT_OWN_CATALOGUES, settings.ELT_OWN_LOCALE)
    django.setup()
    if command != "help" and command not in get_commands():
        guesses = get_close_matches(command, get_commands(), n=1)
        advice = f"did you mean {guesses[0]}?" if guesses else "see `elt-registry --help`."
        raise CommandError(f"There is no command {command!r}; {advice}")
    if not stores_nothing:
        prepare(command)
    execute_from_command_line(sys.argv)


def settle_environment(options: list[str]) -> None:
    """Some options decide settings, which are read before a command sees its options."""
    parser = ArgumentParser(add_help=False, exit_on_error=False)
    parser.add_argument("--demo", action="store_true")
    add_address_arguments(parser)
    with suppress(ArgumentError):  # The command itself reports it.
        chosen, _ = parser.parse_known_args(options)
        if chosen.demo:
            os.environ["ELT_DEMO"] = "1"
        if not os.environ.get("ELT_BASE_URL", "").strip():
            os.environ["ELT_BASE_URL"] = local_url(chosen.host, chosen.port)


def refuse_forgotten_profile() -> None:
    """Portugal is the default, and would read another State's telephone numbers as its own."""
    note = settings.ELT_DATA_DIR / "state_file"
    with suppress(OSError):
        if settings.ELT_STATE_FILE:
            note.write_text(settings.ELT_STATE_FILE, "utf-8")
        elif not os.environ.get("ELT_STATE", "").strip():
            raise CommandError(
                f"This register was last run with ELT_STATE_FILE={note.read_text('utf-8')}. "
                "Set that again, or set ELT_STATE."
            )


def prepare(command: str) -> None:
    from registry.operations import database, running  # These need the settings.

    database.refuse_demo_in_real_folder()
    database.make_data_folder()
    refuse_forgotten_profile()
    if command in ("serve", "web", "worker", "beat"):
        running.announce_running()
    app = get_commands()[command].partition(".")[0]
    uses_data = app in ("accounts", "registry") or command in DJANGO_COMMANDS_ON_DATA
    if uses_data or command == "migrate":
        database.refuse_other_encodings()
    if uses_data:
        database.prepare_database(upgrade=command == "serve")
        if command != "restore":
            database.refuse_mixing_demo_and_real_data()
