"""The proof of registration and the printed form."""
