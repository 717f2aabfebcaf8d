from datetime import UTC, date, datetime

import pytest
from django import forms
from django.template import Context, Template
from django.urls import reverse
from django.utils import translation

from beacons.findings import Finding, Level
from beacons.text import Text

SUMMER_NIGHT = datetime(2025, 7, 3, 23, 30, tzinfo=UTC)


def show(source, **context):
    return Template("{% load crispy_forms_tags %}" + source).render(Context(context))


@pytest.mark.parametrize(
    ("source", "value", "expected"),
    [
        ("moment", SUMMER_NIGHT, "4 Jul 2025, 00:30 WEST"),
        ("moment:'UTC'", SUMMER_NIGHT.isoformat(), "3 Jul 2025, 23:30 UTC"),
        ("moment", None, ""),
        ("day", SUMMER_NIGHT, "4 Jul 2025"),
        ("day", "2025-04-03", "3 Apr 2025"),
        (
            "tel_link",
            "+351210000001",
            '<a class="phone" href="tel:+351210000001">+351 21 000 0001</a>',
        ),
        ("tel_link", "<b>12", '<a class="phone" href="tel:12">&lt;b&gt;12</a>'),
        ("say", "<b>", "&lt;b&gt;"),
    ],
)
def test_filters(source, value, expected):
    assert show("{{ value|" + source + " }}", value=value) == expected


def test_months_and_countries_are_in_the_readers_language():
    with translation.override("pt"):
        shown = show("{{ on|day }} {{ 'SE'|country_name }}", on=date(2025, 12, 1))

    assert shown == "1 dez. 2025 Suécia"


def test_each_link_in_the_error_summary_has_its_field():
    class Contact(forms.Form):
        name = forms.CharField()
        aboard = forms.ChoiceField(choices=[("y", "Yes")], widget=forms.RadioSelect)

    contacts = forms.formset_factory(Contact, min_num=1, extra=0)
    rows = contacts({"form-TOTAL_FORMS": 1, "form-INITIAL_FORMS": 0})

    shown = show("{% error_summary rows %}{{ rows.0|crispy }}", rows=rows)

    for target in ("id_form-0-name", "id_form-0-aboard_0"):
        assert f'href="#{target}"' in shown
        assert f'id="{target}"' in shown


def test_a_failed_page_says_so_in_its_title(client, db):
    assert "<title>Sign in" in client.get(reverse("account_login")).text
    assert "<title>Error: Sign in" in client.post(reverse("account_login")).text


def test_a_finding_shows_its_level_message_and_clause():
    finding = Finding(Level.WARNING, "any", "", Text("Check %(what)s.", what="<it>"), "§ 6")

    shown = show('{% include "partials/findings.html" %}', findings=[finding])

    assert all(part in shown for part in ("Warning:", "Check &lt;it&gt;.", "§ 6"))


def test_the_authority_and_the_demo_are_named(client, settings):
    assert "demonstration" not in client.get("/").text
    settings.ELT_AUTHORITY_NAME, settings.ELT_DEMO = "Example Aviation Agency", True

    page = client.get("/").text

    assert "Example Aviation Agency" in page
    assert "This is a demonstration" in page
