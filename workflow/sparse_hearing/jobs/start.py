"""The command of every job.

python -m sparse_hearing.jobs.start CALL_JSON FILES_JSON LOG [BENCHMARK]
"""

import signal
import sys

STOPS = signal.SIGINT, signal.SIGTERM, signal.SIGHUP

if __name__ == "__main__":
    signal.pthread_sigmask(signal.SIG_BLOCK, STOPS)  # or Ctrl-C during the import would print a traceback
    from sparse_hearing.jobs.command import main

    sys.exit(main(sys.argv[1:]))
