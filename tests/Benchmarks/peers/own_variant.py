"""Peer for a user's variant of Teng2013, in which each unit invested removes the same share of the defectives."""
import json

import sympy as sp

import models
from scipy_solve import measure

models.beta = models.beta2 * sp.exp(-models.beta1 * models.r)
print(json.dumps(measure(models.teng, -1)))
