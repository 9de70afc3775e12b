"""The `routecover` command."""

import signal
import sys

from . import _native


def main() -> int:
    """Run the command, which handles Ctrl-C itself."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.run_command(["routecover", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
