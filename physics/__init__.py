"""Arrays, dynamics, steering and singularity geometry, in SI units and radians."""
