"""Print each lower bound that pyproject.toml declares, as a pin for pip."""

import re
import tomllib
from itertools import chain
from pathlib import Path

settings = tomllib.loads(Path("pyproject.toml").read_text(encoding="utf-8"))
project, tools = settings["project"], settings["build-system"]["requires"]
for wanted in chain(tools, project["dependencies"], *project["optional-dependencies"].values()):
    if bound := re.match(r"([\w.-]+)>=([\d.]+)", wanted):
        print("{}=={}".format(*bound.groups()))
