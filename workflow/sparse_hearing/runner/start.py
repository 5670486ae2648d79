"""The command of every job.

python -m sparse_hearing.runner.start CALL_JSON FILES_JSON LOG [--debug]
"""

import signal
import sys

STOPS = signal.SIGINT, signal.SIGTERM, signal.SIGHUP

if __name__ == "__main__":
    if sys.argv[-1] == "--debug":
        from sparse_hearing.runner.debug import debug

        sys.exit(debug(*sys.argv[1:3]))

    signal.pthread_sigmask(signal.SIG_BLOCK, STOPS)  # or Ctrl-C during the import would print a traceback
    from sparse_hearing.runner.command import main

    sys.exit(main(sys.argv[1:]))
