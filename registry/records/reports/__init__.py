"""Reading the register in bulk: lists, history and figures."""
