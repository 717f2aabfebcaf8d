from django.db import models
from django.utils.translation import gettext_lazy as _


class PublicText(models.Model):
    """The authority's own wording of a public page, in one language. Without one, a draft shows."""

    class Page(models.TextChoices):
        HELP = "help", _("Help")
        PRIVACY = "privacy", _("Privacy")
        ACCESSIBILITY = "accessibility", _("Accessibility statement")

    page = models.CharField(max_length=16, choices=Page)
    language = models.CharField(max_length=8)
    text = models.TextField()  # Markdown
    changed_at = models.DateTimeField(auto_now=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["page", "language"], name="one_text_per_language")
        ]

    def __str__(self) -> str:
        return f"{self.page} {self.language}"
