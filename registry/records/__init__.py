"""The register: owners, aircraft, ELTs, submissions and events. Only this package writes them."""
