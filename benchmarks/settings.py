"""The product's settings, plus the stock view set, less the second factor and the rate limit."""

from registry.settings import *  # noqa: F403

ROOT_URLCONF = "benchmarks.stock"
ELT_SECOND_FACTOR_REQUIRED = False
ELT_USER_RATE_LIMIT = 0
