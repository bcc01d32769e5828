"""Runs Shoal against measurements and exact solutions, and draws the figures of the docs."""
