"""The operators of linear temporal logic, for `TransitionSystem.check_ltl`: `ltl.G(ltl.F(x == 0))`."""
from .sorts import BOOL
from .terms import Defined

#: At the next step; at some step from now on; at all of them.
X, F, G = (Defined(f"ltl.{name}", BOOL, BOOL) for name in "XFG")
#: Until, weak until, and release.
U, W, R = (Defined(f"ltl.{name}", BOOL, BOOL, BOOL) for name in "UWR")
#: At the previous step, where at the first step `Y` is false and `Z` true; at some step so far; at all of them.
Y, Z, O, H = (Defined(f"ltl.{name}", BOOL, BOOL) for name in "YZOH")  # noqa: E741
#: Since, and trigger.
S, T = (Defined(f"ltl.{name}", BOOL, BOOL, BOOL) for name in "ST")
