"""The codes that only this machine's operations give to `signal`."""

QUOTIENT_OVERFLOW = 10
LOGARITHM_OF_ZERO = 11
ZERO_TO_POWER = 12
ANGLE_RANGE = 13
ANGLE_OF_ORIGIN = 14
GAMMA_DOMAIN = 15
