"""Tells BenchExec how to run Trawl and how to read its answer."""
from benchexec import result
from benchexec.tools.template import BaseTool2

ANSWERS = {"sat": result.RESULT_TRUE_PROP, "unsat": result.RESULT_FALSE_PROP, "unknown": result.RESULT_UNKNOWN}


class Tool(BaseTool2):  # type: ignore[misc]  # BenchExec has no type information
    """Trawl, a solver for constrained Horn clauses."""

    def name(self) -> str:
        return "Trawl"

    def executable(self, tool_locator: BaseTool2.ToolLocator) -> str:
        return str(tool_locator.find_executable("trawl"))

    def version(self, executable: str) -> str:
        return str(self._version_from_tool(executable, line_prefix="trawl"))

    def cmdline(self, executable: str, options: list[str], task: BaseTool2.Task,
                rlimits: BaseTool2.ResourceLimits) -> list[str]:
        """Passes on the limits that the options leave open, except time: BenchExec counts that itself."""
        limits = {"--jobs": rlimits.cpu_cores}
        if rlimits.memory:
            # Near its limit Trawl ends one engine, where BenchExec would end them all.
            limits["--memory"] = max(1, rlimits.memory * 95 // 100 >> 20)
        given = {option.partition("=")[0] for option in options}
        added = [f"{flag}={value}" for flag, value in limits.items() if value and flag not in given]
        return [executable, *added, *options, task.single_input_file]

    def determine_result(self, run: BaseTool2.Run) -> str:
        """The first answer counts. Other lines may come before it, since the output includes standard error."""
        for line in run.output:
            if line in ANSWERS:
                return str(ANSWERS[line])
        return str(result.RESULT_ERROR)
