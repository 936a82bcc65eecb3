from motiflens_app.cli import main

main()
