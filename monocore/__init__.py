"""How far is a function from being non-decreasing?"""

from monocore.analysis.comonotonicity import comonotonic
from monocore.analysis.estimator import estimate
from monocore.analysis.functions import analyze
from monocore.analysis.rows import analyze_data
from monocore.applications.distributions import distribution
from monocore.applications.orders import stochastic_order
from monocore.applications.premiums import weighted_premium
from monocore.data.reading import read_data
from monocore.errors import MonocoreError
from monocore.exact.closed_forms import closed_forms
from monocore.figures.figure import figure

__all__ = [
    "MonocoreError",
    "analyze",
    "analyze_data",
    "closed_forms",
    "comonotonic",
    "distribution",
    "estimate",
    "figure",
    "read_data",
    "stochastic_order",
    "weighted_premium",
]
