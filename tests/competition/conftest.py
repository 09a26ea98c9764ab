"""Loads the entry for CHC-COMP, with BenchExec if Python finds it, and else with a stand-in for the parts it uses."""
import importlib.util
import os
import runpy
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import pytest

ENTRY = Path(__file__).resolve().parents[2] / "src/packaging/competition"


class StandIn:
    ToolLocator = Task = ResourceLimits = Run = object

    @staticmethod
    def _version_from_tool(executable: str, line_prefix: str) -> str:
        return subprocess.check_output([executable, "--version"], text=True).removeprefix(line_prefix).strip()


@pytest.fixture(scope="session")
def entry() -> Path:
    return ENTRY


@pytest.fixture(scope="session")
def trawl() -> str:
    return os.environ["TRAWL"]


@pytest.fixture(scope="session")
def tool() -> Any:
    if importlib.util.find_spec("benchexec") is None:
        result = SimpleNamespace(RESULT_TRUE_PROP="true", RESULT_FALSE_PROP="false", RESULT_UNKNOWN="unknown",
                                 RESULT_ERROR="ERROR")
        modules: dict[str, Any] = {"benchexec": SimpleNamespace(result=result),
                                   "benchexec.tools.template": SimpleNamespace(BaseTool2=StandIn)}
        sys.modules.update(modules)
    return runpy.run_path(str(ENTRY / "tooldefs/trawl.py"))["Tool"]()
