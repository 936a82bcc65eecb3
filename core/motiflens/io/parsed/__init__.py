"""What every reader returns, and the checks and repairs that apply to all formats."""
