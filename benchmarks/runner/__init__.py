"""Runs solvers on benchmark sets and reports the results. See docs/benchmarks.md."""
