"""The solvers. Each runs equations (3') and (4') backward from some period's Vbar."""
