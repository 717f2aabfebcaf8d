"""What only a browser can show of the frame and of signing in."""

from django.urls import reverse
from playwright.sync_api import expect

from tests.cast import PASSWORD


def background(page):
    return page.locator("body").evaluate("body => getComputedStyle(body).backgroundColor")


def test_theme_and_language_are_chosen_on_a_phone_without_javascript(new_page, db):
    phone = {"viewport": {"width": 390, "height": 800}, "java_script_enabled": False}
    night, page = new_page(color_scheme="dark", **phone), new_page(color_scheme="light", **phone)
    night.goto(reverse("privacy"))
    page.goto(reverse("privacy"))
    assert background(page) != background(night)

    page.locator("summary", has_text="Theme").click()
    page.get_by_role("button", name="Dark").click()
    page.locator("summary", has_text="Language").click()
    page.get_by_role("button", name="Svenska").click()

    expect(page.locator("h1")).to_have_text("Personuppgifter")
    assert background(page) == background(night)


def test_the_error_summary_takes_focus_and_leads_to_the_field(new_page, db):
    page = new_page()
    page.goto(reverse("account_signup"))
    page.get_by_role("button", name="Create an account").click()

    expect(page.locator(".error-summary")).to_be_focused()
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(page.get_by_label("Your name")).to_be_focused()


def test_staff_enrol_a_security_key_and_sign_in_with_it(new_page, staff, settings):
    settings.ELT_SECOND_FACTOR_REQUIRED = True
    page = new_page(staff)
    devtools = page.context.new_cdp_session(page)
    devtools.send("WebAuthn.enable")
    key = {"protocol": "ctap2", "transport": "usb"}
    devtools.send("WebAuthn.addVirtualAuthenticator", {"options": key})

    page.get_by_role("link", name="Add a security key").click()
    page.wait_for_load_state()
    page.get_by_label("Name of the key").press("Enter")
    expect(page.locator("#recovery-codes li")).to_have_count(10)

    page.context.clear_cookies()
    page.goto(reverse("accounts:profile"))
    page.get_by_label("E-mail address").fill(staff.email)
    page.get_by_label("Password").fill(PASSWORD)
    with page.expect_navigation():
        page.get_by_role("button", name="Sign in").click()
    page.get_by_role("button", name="Use a security key").click()

    expect(page.locator("h1")).to_have_text("Account settings")
