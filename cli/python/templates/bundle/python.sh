#!/bin/sh
# The bundle's Python, with the libraries that it had where the bundle was made.
here=$(cd -- "${0%/*}/.." && pwd)
LD_LIBRARY_PATH="$here/lib${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}" exec "$here/bin/python-itself" "$@"
