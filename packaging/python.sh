# Sourced by the scripts beside it: hands over to the launcher, under a Python that is new enough.
launch() {
  for python in "${PYTHON:-python3}" python python3.11 python3.12 python3.13 python3.14; do
    if "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
      exec "$python" "$here/launcher.py" "$@"
    fi
  done
  echo "MotifLens needs Python 3.11 or newer. If there is one, set PYTHON to its path." >&2
  exit 1
}
