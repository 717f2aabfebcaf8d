"""From a submission's answers to the register's rows, history and proofs."""
