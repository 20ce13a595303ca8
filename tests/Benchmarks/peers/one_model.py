"""Peer for a whole process: derive one model with SymPy and solve it once with SciPy."""
from models import teng
from scipy_solve import measure

print(measure(teng, -1, solves=1)["f"])
