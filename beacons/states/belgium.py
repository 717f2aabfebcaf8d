"""Belgium has no rule that needs code. Version 0.1.0 gave these names."""

from pathlib import Path

from beacons.profile_file import load_profile

STATE = load_profile(Path(__file__).with_suffix(".toml"))
COUNTRY_CODE = STATE.country_codes[0]
