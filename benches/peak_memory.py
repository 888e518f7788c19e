"""Runs a command, then prints its seconds and peak memory in MB as a last line.

A child's peak memory starts from its parent's, so the benchmark, which may hold a million points,
measures through this small process.
"""

import os
import sys
import time

if __name__ == "__main__":
    start = time.perf_counter()
    _, status, usage = os.wait4(os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ), 0)
    seconds = time.perf_counter() - start
    unit = 1 if sys.platform == "darwin" else 1024
    print(f"\n{seconds} {usage.ru_maxrss * unit / 1e6}")
    sys.exit(os.waitstatus_to_exitcode(status))
