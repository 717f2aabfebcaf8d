from django.urls import reverse

from accounts.models import RescueCentre


def test_the_states_centres_are_there_from_the_start(client_of, admin, settings):
    settings.ELT_STATE = "SE"

    assert "ARCC Göteborg" in client_of(admin).get(reverse("administration:centres")).text


def test_a_centre_is_added_renamed_and_removed(client_of, admin):
    client = client_of(admin)

    client.post(reverse("administration:add_centre"), {"name": "North"})
    assert (
        "already a centre"
        in client.post(reverse("administration:add_centre"), {"name": "North"}).text
    )
    pk = RescueCentre.objects.get(name="North").pk
    client.post(reverse("administration:edit_centre", args=[pk]), {"name": "South"})
    assert RescueCentre.objects.get().name == "South"
    client.post(reverse("administration:remove_centre", args=[pk]))
    assert not RescueCentre.objects.exists()


def test_a_centre_with_officers_stays(client_of, admin, officer):
    url = reverse("administration:remove_centre", args=[officer.centre_id])

    assert "cannot be removed" in client_of(admin).post(url, follow=True).text
    assert RescueCentre.objects.get() == officer.centre
