"""The second way into the register: staff bringing in the rows of one that was kept elsewhere."""
