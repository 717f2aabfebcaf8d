import pytest
from django.urls import reverse

from accounts.models import User
from registry.language.middleware import offered_languages


def language(client, accepted=""):
    response = client.get(reverse("privacy"), headers={"Accept-Language": accepted})
    assert f'<html lang="{response["Content-Language"]}"' in response.text
    return response["Content-Language"]


@pytest.mark.parametrize(
    ("state", "accepted", "expected"),
    [
        ("PT", "", "pt"),
        ("SE", "de, *;q=0.1", "sv"),
        ("BE", "", "fr"),
        ("BE", "de, nl-BE;q=0.8, fr;q=0.5", "nl"),
        ("PT", "en-GB", "en"),
        ("PT", "en;q=0", "pt"),
    ],
)
def test_the_browser_chooses_and_otherwise_the_state(client, settings, state, accepted, expected):
    settings.ELT_STATE, settings.ELT_DEFAULT_LANGUAGE = state, ""

    assert language(client, accepted) == expected


def test_the_states_languages_and_english_are_offered_first(settings):
    settings.ELT_STATE = "BE"

    assert [code for code, _ in offered_languages()] == ["fr", "nl", "en", "pt", "sv"]


def test_a_chosen_language_follows_the_user_to_another_browser(client_of, owner):
    client_of(owner).post(reverse("preferences"), {"language": "sv"})

    assert User.objects.get().language == "sv"
    assert language(client_of(owner), "en") == "sv"


def test_a_visitors_choices_are_kept_and_nonsense_is_not(client):
    client.post(reverse("preferences"), {"language": "nl", "theme": "dark"})
    client.post(reverse("preferences"), {"language": "xx", "theme": '">'})

    assert '<html lang="nl" data-theme="dark">' in client.get(reverse("privacy")).text


@pytest.mark.parametrize(
    ("asked", "expected"),
    [
        ("/privacy/?a=1", "/privacy/?a=1"),
        ("https://example.org/", "/"),
        ("//example.org/", "/"),
        ("/\\example.org", "/"),
        ("/a\nb", "/"),
        ("", "/"),
    ],
)
def test_it_returns_only_to_our_own_pages(client, asked, expected):
    assert client.post(reverse("preferences"), {"next": asked})["Location"] == expected
