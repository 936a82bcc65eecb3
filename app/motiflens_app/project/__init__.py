"""Writing to disk: projects, recovery copies and exports, with the dialogs that name the files."""
