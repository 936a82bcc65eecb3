"""The main window and all that belongs to no single feature: menus, docks, help and errors."""
