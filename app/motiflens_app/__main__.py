"""`python -m motiflens_app`, which is the same as the `motiflens` command."""

from motiflens_app.cli import main

main()
