"""3D scenes that mirror a snapshot, the theme, and video."""
