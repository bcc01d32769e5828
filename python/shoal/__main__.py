"""The shoal command."""

import os
import signal
import sys

from shoal import _core


def main() -> int:
    # Python's own handler would only note a Ctrl-C until the command returns.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _core.main([b"shoal", *map(os.fsencode, sys.argv[1:])])


if __name__ == "__main__":
    sys.exit(main())
