"""Ordinary numbers are matched rather than parsed, with the same result."""

import phonenumbers
import pytest

from registry.records.answers import dialling


@pytest.mark.parametrize(
    "region", ["PT", "SE", "BE", "FR", "NL", "DE", "DK", "ES", "IE", "BR", "US"]
)
def test_matching_agrees_with_the_numbering_plans(region, monkeypatch):
    code, kinds = phonenumbers.country_code_for_region(region), phonenumbers.PhoneNumberType
    examples = [
        str(phonenumbers.example_number_for_type(region, kind).national_number)
        for kind in (kinds.FIXED_LINE, kinds.MOBILE)
    ]
    typed = [
        f"{start}{first}{number[1:]}{more}"
        for number in examples
        for start in ("", "0", "00", f"+{code}", f"+{code}0", f"00{code}", code)
        for first in "0123456789"
        for more in ("", "7")
    ]
    matched = [dialling.dial.__wrapped__(text, (region,)) for text in typed]
    monkeypatch.setattr(dialling, "_ordinary_numbers", lambda region: None)
    assert matched == [dialling.dial.__wrapped__(text, (region,)) for text in typed]
    assert any(each.number and not each.fault for each in matched)
