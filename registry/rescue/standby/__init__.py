"""The stand-by copy: every card in one encrypted page, for when the registry is out of reach."""
