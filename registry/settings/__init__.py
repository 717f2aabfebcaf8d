"""Settings, all read from the environment. With none set, the registry runs embedded."""

from registry.settings.api import *  # noqa: F403
from registry.settings.core import *  # noqa: F403
from registry.settings.site import *  # noqa: F403
