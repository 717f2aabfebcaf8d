import pytest
from django.urls import reverse

from registry.documents import rendering


@pytest.mark.parametrize(("state", "numbered"), [("PT", True), ("SE", False), ("BE", False)])
def test_only_portugal_sees_its_item_numbers(
    settings, monkeypatch, client_of, owner, state, numbered
):
    settings.ELT_STATE = state
    monkeypatch.setattr(rendering, "_draw_once", str.encode)
    client = client_of(owner)
    assert (">1.11<" in client.get(reverse("owners:register"), follow=True).text) == numbered
    assert (">1.11<" in client.get(reverse("documents:blank_form")).text) == numbered
    query = {"type": "AF", "mark": "CS-DZZ"}
    coding = client.get(reverse("public:code"), query, headers={"Accept-Language": "en"})
    assert ("item 1.8" in coding.text) == numbered
