"""What all front ends use to find, explain and report damage to a deck."""
