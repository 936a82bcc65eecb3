"""Where the bundle starts.

It also stands in for Python: the library runs its scripts with `sys.executable -P SCRIPT`.
"""

import runpy
import sys

if sys.argv[1:2] == ["-P"]:
    del sys.argv[:2]
    runpy.run_path(sys.argv[0], run_name="__main__")
else:
    from motiflens_app.cli import main

    main()
