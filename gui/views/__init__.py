"""The 3D views, and the flat ones beside them."""
