"""Six tests of independence between two sets of variables, with hyppo's interface.

>>> import numpy as np
>>> statistic, pvalue = Dcorr().test(np.arange(7), np.arange(7), seed=1)
>>> f"{statistic:.1f}, {pvalue:.2f}"
'1.0, 0.00'
"""

from crosst2.independence.centred import Dcorr, Hsic
from crosst2.independence.hhg import HHG
from crosst2.independence.linear import CCA, RV
from crosst2.independence.mgc import MGC
from crosst2.independence.results import IndependenceResult, MGCResult

__all__ = ["CCA", "HHG", "MGC", "RV", "Dcorr", "Hsic", "IndependenceResult", "MGCResult"]
