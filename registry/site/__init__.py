"""What every page shares: the layout, its menus, language and theme, and the first page."""
