"""The `f2gluon` command, which is also `python -m f2gluon`."""

import signal
import sys

from . import _core


def main() -> None:
    """Run the command with this process's arguments, and exit with its status."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    _core.command(sys.argv[1:])


if __name__ == "__main__":
    main()
