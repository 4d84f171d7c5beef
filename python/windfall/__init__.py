"""Windfall from Python: run a study, and get its results as pandas tables.

    results = windfall.run("study.toml", set={"market.design": "nodal"})
    results.summary
    results["base"].table("zones-price")

Every number comes from the ``windfall`` command, which this package starts and listens to.
"""

from ._display import Progress, Report
from ._errors import InputError, StudyWarning, WindfallError
from ._explanation import Explanation
from ._results import Case, Results, open
from ._running import Options, assess, auction, check, invest, new, run

__version__ = "0.1.0"

__all__ = [
    "Case", "Explanation", "InputError", "Options", "Progress", "Report", "Results", "StudyWarning", "WindfallError",
    "assess", "auction", "check", "invest", "new", "open", "run",
]
