"""What every other package may use: wording, folders and the theme."""
