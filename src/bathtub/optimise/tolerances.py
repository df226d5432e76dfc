"""Every threshold of the optimiser, with its reason.

They assume an objective on the scale of a log-likelihood, where a gain of 1 matters and one of 0.001 does not, and
coordinates such as logarithms, where a step of 1 is large.
"""

# A problem is solved when the quadratic model promises a smaller gain than this.
GAIN = 1e-9
# A sum of many terms is known only to about ten times the precision of a float.
ROUNDING = 2e-15
# A trust region this small has met a corner or noise, and shrinking it further gains nothing.
LEAST_RADIUS = 1e-11
# A direction that promises less than this share of GAIN is left alone, unless its Newton step is under SAFE_STEP.
NEGLIGIBLE_SHARE, SAFE_STEP = 1e-3, 1e-3
# The region grows after a step that gains more than the first share of what was promised, and shrinks below the second.
GOOD_STEP, POOR_STEP = 0.6, 0.1

# Less curvature than this means a standard error above 1,000: the direction is flat.
FLAT = 1e-6
# At a proper maximum the Newton step that remains, slope / curvature, is shorter than the first, and twice the gain
# that it promises, slope² / curvature, is below the second. On the way to an edge the step never shrinks.
STEP_LEFT, GAIN_LEFT = 0.02, 1e-3
# Beside a bent ridge, the slope across it shows up as curvature along it. So the search goes on until the least
# curvature is this many times the greatest slope; where it has to stop sooner, curvature above the slope will do.
RIDGE_WHILE_SEARCHING, RIDGE_AT_THE_END = 10.0, 1.0

# Two maxima whose values differ by less than this are equally high, and an interior one is then preferred.
TIE = 1e-6
# Newton's method reaches an ordinary maximum well within this many steps.
FIRST_ROUND = 40
# After that, three more rounds go only to the starts that lie within these distances of the best one.
CATCH_UP = (3.0, 0.3, 0.0)
