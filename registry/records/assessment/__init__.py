"""The findings on a submission: the State's rules, and what only the register can know."""

from registry.records.assessment.claims import mark_is_anothers
from registry.records.assessment.form import CLOCK_TOLERANCE
from registry.records.assessment.judging import Assessment, assess, review

__all__ = ["CLOCK_TOLERANCE", "Assessment", "assess", "mark_is_anothers", "review"]
