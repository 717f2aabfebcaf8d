import pytest
from django.urls import reverse

from registry.site import menus


@pytest.mark.parametrize(
    ("role", "start"),
    [
        ("owner", "owners:home"),
        ("staff", "staff:queue"),
        ("officer", "rescue:desk"),
        ("admin", "staff:queue"),
    ],
)
def test_a_user_starts_at_their_own_page_and_may_open_all_of_its_menu(
    role, start, request, client_of
):
    client = client_of(request.getfixturevalue(role))

    response = client.get("/", follow=True)

    assert response.request["PATH_INFO"] == reverse(start)
    layout = response.context["layout"]
    for link in layout.menu + layout.account_menu():
        assert client.get(link.url, follow=True).status_code == 200, link.url


@pytest.mark.parametrize(
    ("path", "marked"),
    [
        ("/staff/", {"/staff/": "page"}),
        ("/staff/register/A0EDD244D6801C1/", {"/staff/register/": "true"}),
        ("/privacy/", {}),
    ],
)
def test_the_nearest_entry_is_marked_as_current(path, marked):
    links = menus.links(menus.VISITOR | menus.STAFF, path)

    assert {link.url: link.current for link in links if link.current} == marked
