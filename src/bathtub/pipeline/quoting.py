"""The config as a report quotes it."""

from collections.abc import Mapping
from typing import Any

import yaml


def as_yaml(config: Mapping[str, Any]) -> str:
    return yaml.safe_dump(dict(config), sort_keys=False, allow_unicode=True, default_flow_style=None, width=100)
