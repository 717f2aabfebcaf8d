from playwright.sync_api import expect


def test_a_workshop_gives_notice_on_a_phone_without_javascript(new_page, owner):
    page = new_page(owner, java_script_enabled=False, viewport={"width": 390, "height": 800})
    page.goto("/test-notices/conditions/?hex_id=a0edd 244d6 801c1")
    page.get_by_role("link", name="Activation from the cockpit").click()
    page.get_by_label("Address of the test").fill("Hangar 2")
    page.locator("[name=slot]").last.click()
    page.get_by_label("Telephone").fill("210 000 002")
    page.get_by_label("Telephone").press("Enter")

    expect(page.get_by_text("coded for aircraft CS-DZZ")).to_be_visible()
    page.get_by_role("button", name="Change the answers").click()
    expect(page.get_by_label("Address of the test")).to_have_value("Hangar 2")
    page.get_by_role("button", name="Continue").click()
    page.get_by_role("button", name="Send the notice").click()

    expect(page.get_by_role("heading", level=1)).to_contain_text("Notified")
    expect(page.get_by_text("A0EDD244D6801C1")).to_be_visible()
