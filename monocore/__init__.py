"""How far is a function from being non-decreasing?"""

from monocore.api import analyze, estimate
from monocore.data_analysis import analyze_data
from monocore.errors import MonocoreError

__all__ = ["MonocoreError", "analyze", "analyze_data", "estimate"]
