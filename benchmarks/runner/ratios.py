"""The geometric mean of ratios, and how far to trust it."""
import math
from collections.abc import Sequence
from statistics import fmean, stdev

# Student's t for 95%, by degrees of freedom from 1.
STUDENT = (12.71, 4.30, 3.18, 2.78, 2.57, 2.45, 2.36, 2.31, 2.26, 2.23)


def student(freedom: int) -> float:
    """Beyond the table, the formula is within 1%."""
    return STUDENT[freedom - 1] if freedom <= len(STUDENT) else 1.96 + 2.5 / freedom


def mean_text(ratios: Sequence[float]) -> str:
    return f"{math.exp(fmean(map(math.log, ratios))):.2f}" if ratios else "-"


def interval_text(ratios: Sequence[float]) -> str:
    """The mean, with its 95% confidence interval if the problems are taken as a random sample."""
    if len(ratios) < 2:
        return mean_text(ratios)
    logarithms = [math.log(ratio) for ratio in ratios]
    middle, radius = fmean(logarithms), student(len(ratios) - 1) * stdev(logarithms) / math.sqrt(len(ratios))
    return f"{math.exp(middle):.2f} [{math.exp(middle - radius):.2f}, {math.exp(middle + radius):.2f}]"
