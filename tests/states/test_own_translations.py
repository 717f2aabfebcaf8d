"""A profile's folder of translations."""

import json
import os
import subprocess
import sys

import pytest
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.management import CommandError

from registry.cli import refuse_forgotten_profile
from registry.language.own_catalogues import blank_catalogue, compile_own_catalogues
from registry.operations.new_profile import new_profile
from registry.state import untranslated_languages

VISIT = """
import json, sys
from django.test import Client
from registry.cli import main
sys.argv = ["elt-registry", "check"]
main()
print(json.dumps([Client().get("/", headers={"Accept-Language": a}).text for a in ("", "fr")]))
"""


def test_a_language_is_offered_from_the_profiles_folder(tmp_path):
    blank = blank_catalogue("de", settings.ASSETS_DIR / "locale/pt/LC_MESSAGES/django.mo")
    entry = 'msgid "In an emergency, call %(number)s."\nmsgstr "'
    (tmp_path / "translations/fr/LC_MESSAGES").mkdir(parents=True)
    (tmp_path / "translations/de.po").write_text(
        blank.replace(entry, entry + "Im Notfall %(number)s wählen."), "utf-8"
    )
    (tmp_path / "translations/fr/LC_MESSAGES/own.po").write_text(entry + 'Urgence : %(number)s."')
    profile = new_profile("DE", ["D-"]).replace("# translations", "translations")
    (tmp_path / "de.toml").write_text(profile)
    own = {"ELT_STATE_FILE": "de.toml", "ELT_DATA_DIR": "data", "ELT_BASE_URL": "http://testserver"}

    done = subprocess.run(
        [sys.executable, "-c", VISIT],
        cwd=tmp_path,
        env={"PATH": os.environ["PATH"], "PYTHONPATH": str(settings.ASSETS_DIR), **own},
        capture_output=True,
        text=True,
    )

    assert done.returncode == 0, done.stderr
    german, french = json.loads(done.stdout.splitlines()[-1])
    assert '<html lang="de"' in german and "Im Notfall 112 wählen." in german
    assert "Create an account" in german
    assert "Urgence : 112." in french and "Créer un compte" in french
    assert not list((tmp_path / "translations").rglob("*.mo"))


def test_english_stands_in_for_a_language_without_a_catalogue(serve):
    swiss = serve("CH", "HB-")
    assert (swiss.languages, untranslated_languages()[0]) == (("fr",), "de")
    german = serve("DE", "D-")
    assert german.languages == german.form_languages == ("en",)


@pytest.mark.parametrize("translation", ["Ruf %(nummer)s", "Ruf an", "%(number)s zu 100 %"])
def test_a_translation_that_would_break_a_page_stops_the_start(tmp_path, translation):
    (tmp_path / "de.po").write_text(f'\n\nmsgid "Call %(number)s"\nmsgstr "{translation}"\n')
    with pytest.raises(ImproperlyConfigured, match=r"de\.po, line 3"):
        compile_own_catalogues({"de": [tmp_path / "de.po"]}, tmp_path / "locale")


def test_a_command_that_forgets_the_profile_is_refused(serve, settings, tmp_path):
    serve("DE", "D-")
    settings.ELT_DATA_DIR = tmp_path
    refuse_forgotten_profile()
    settings.ELT_STATE_FILE = ""
    with pytest.raises(CommandError, match=r"ELT_STATE_FILE=.*0\.toml"):
        refuse_forgotten_profile()
