"""The compiled core: records, vector arithmetic, the plant and the control loop."""
