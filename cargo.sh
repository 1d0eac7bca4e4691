#!/bin/sh
# Installs what building GMP and MPFR needs, if it is missing, and then runs cargo with the
# arguments given: ./cargo.sh test
set -eu
cd "$(dirname "$0")"
. scripts/need.sh

PATH="$PATH:${CARGO_HOME:-$HOME/.cargo}/bin"
if ! command -v cargo >/dev/null 2>&1; then
    echo "f2gluon needs Rust 1.90 or later, which is newer than Debian's. Install it from https://rustup.rs" >&2
    exit 1
fi
need m4:m4 make:make cc:build-essential
# GMP's and MPFR's builds start a shell thousands of times, and a plain one starts faster than bash.
[ ! -x /bin/dash ] || export CONFIG_SHELL="${CONFIG_SHELL:-/bin/dash}"
exec cargo "$@"
