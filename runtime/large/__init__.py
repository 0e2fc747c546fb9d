"""A large machine of no one make: 32-bit integers, binary64 and a roomy heap."""
