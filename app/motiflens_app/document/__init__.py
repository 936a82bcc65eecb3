"""What is open, selected and found. Views read it and call it, and never each other."""
