#!/bin/sh
# Starts ssr, or says why this computer cannot.
here=$(dirname -- "$(readlink -f -- "$0" 2>/dev/null || printf %s "$0")")
if [ "$(uname -sm)" != "@SYSTEM@" ]; then
    echo "error: this bundle is for @SYSTEM@, and this computer is $(uname -sm): ask for the bundle for your system" >&2
    exit 1
fi
if [ -f "$here/bin/ssr" ] && [ ! -x "$here/bin/ssr" ]; then
    echo "error: ssr is blocked, because programs may not run on this disk, or unpacking lost their permissions." >&2
    echo "Unpack the archive with tar, on another disk." >&2
    exit 1
fi
if ! said=$("$here/bin/ssr" --version 2>&1) || [ -z "$said" ] || [ ! -f "$here/bundle.json" ]; then
    echo "error: this bundle is damaged, or was made on a newer system than yours. $said" >&2
    echo "Download it again and unpack all of it. If that does not help, ask for one made on your system's version." >&2
    exit 1
fi
exec "$here/bin/ssr" "$@"
