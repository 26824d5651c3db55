"""Time and peak memory of `ecg` on a long lead at 1 kHz, beside SleepECG's C detector.

    python tests/benchmarks/ecg_speed.py [--hours 24] [--runs 3]

The lead is MIT-BIH's first leads, resampled and joined into a temporary file of 16-bit samples. Each detector gets a
process of its own, and everything counts: start, imports, reading and detection. Peak memory includes mapped pages.
"""

import argparse
import itertools
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

RATE_HZ = 1000
_PROGRAMS = {
    "ecg": """
from beatmark.plugin import Channel
from beatmark_plugins.detection.ecg import ecg
beats = ecg([Channel.from_values(np.memmap(path, np.int16, "r"), rate_hz=rate_hz)])
""",
    "SleepECG": """
import sleepecg
beats = sleepecg.detect_heartbeats(np.fromfile(path, np.int16) / 1000, rate_hz, backend="c")
""",
}
# The kernel's own high-water mark: getrusage would report the parent's if that was higher.
_REPORT = 'print(len(beats), next(line.split()[1] for line in open("/proc/self/status") if "VmHWM" in line))'


def write_lead(path, hours):
    from scipy.signal import resample_poly

    from support.wfdb_records import load_record, record_names

    leads = (load_record(name).channels[0].read() for name in record_names("mitdb"))
    left = round(hours * 3600 * RATE_HZ)
    with path.open("wb") as file:
        for microvolts in itertools.cycle((1000 * resample_poly(lead, 25, 9)).astype("i2") for lead in leads):
            microvolts[:left].tofile(file)
            if (left := left - len(microvolts)) <= 0:
                break


def measure(detector, path):
    """Return the CPU seconds, wall seconds, peak megabytes and beats of one run."""
    program = f"import numpy as np\npath, rate_hz = {str(path)!r}, {RATE_HZ}\n{_PROGRAMS[detector]}\n{_REPORT}"
    before, started_s = os.times(), time.perf_counter()
    beats, peak_kb = subprocess.check_output([sys.executable, "-c", program]).split()
    after = os.times()
    cpu_s = after.children_user + after.children_system - before.children_user - before.children_system
    return cpu_s, time.perf_counter() - started_s, int(peak_kb) / 1024, int(beats)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--hours", type=float, default=24)
    parser.add_argument("--runs", type=int, default=3, help="the fastest counts")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "ecg.bin"
        write_lead(path, options.hours)
        print(f"{'':10}{'CPU s':>8}{'wall s':>8}{'peak MB':>9}{'beats':>9}")
        for detector in _PROGRAMS:
            cpu_s, wall_s, peak_mb, beats = min(measure(detector, path) for _ in range(options.runs))
            print(f"{detector:10}{cpu_s:8.2f}{wall_s:8.2f}{peak_mb:9.0f}{beats:9}")


if __name__ == "__main__":
    main()
