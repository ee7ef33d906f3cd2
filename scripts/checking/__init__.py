"""What cross_check.py and invariance.py share: models, solvers, and a judge in exact arithmetic."""
