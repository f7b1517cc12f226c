"""Estimates of Bernardi, Perraudin and Yang (2020), Table 27, for when there are too few prices.

Their regressions have 6 times beta on the left.
"""

from math import sqrt

SCALE = 6
# European banks, pooled: a mean of 5.08 with a t of 42.53 on 889 observations.
BETA = 5.08 / SCALE
# How far one bank's beta lies from that line: the mean's standard error times the root of n.
BETA_ERROR = BETA / 42.53 * sqrt(889)
# The same regression has a slope of 0.13, and gives 2.32 at no leverage.
LEVERAGE = (5.08 - 2.32) / 0.13
# Swiss banks with bank and year effects, which is the slope that the paper prices with.
SLOPE = 0.07 / SCALE
SLOPE_ERROR = SLOPE / 2.28
