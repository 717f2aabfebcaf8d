import pytest
from axe_playwright_python.base import AXE_SCRIPT, AxeResults
from django.urls import reverse

from accounts.tokens import issue_token
from tests.browser.test_every_page import OVERFLOW, PHONE, RUN_AXE, WATCH_POLICY, WCAG_22_AA
from tests.rescue.scenes import HEX_ID


@pytest.mark.parametrize(("theme", "width"), [("light", 1280), ("dark", PHONE)])
def test_a_call_can_be_tried_with_a_token(new_page, registration, officer, theme, width):
    page = new_page(color_scheme=theme, viewport={"width": width, "height": 800})
    page.add_init_script(WATCH_POLICY)
    page.add_init_script(AXE_SCRIPT)
    page.goto(reverse("api:docs"))

    page.get_by_role("button", name="Authorize").first.click()
    page.fill(".modal-ux input", issue_token(officer, name="Reference"))
    page.click(".modal-ux button.authorize")
    page.click(".modal-ux .btn-done")
    page.get_by_text("Find whom to ring").click()
    page.fill(".parameters input", "CS-DZZ")
    page.get_by_role("button", name="Execute").click()

    assert HEX_ID in page.locator(".live-responses-table").inner_text()
    found = page.evaluate(RUN_AXE, WCAG_22_AA)
    assert not found["violations"], AxeResults(found).generate_report()
    assert not found["breaches"] and page.evaluate(OVERFLOW) == 0
