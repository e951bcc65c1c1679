"""Times `linrec.find` on a list of ints against the command on the b-file of the same terms.

Usage: python benches/python_find.py target/release/linrec target/terms/grid-12.txt
"""

import argparse
import statistics
import subprocess
import sys
import time
from pathlib import Path

import linrec


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("command", type=Path)
    parser.add_argument("b_file", type=Path)
    parser.add_argument("--runs", type=int, default=7)
    arguments = parser.parse_args()

    sys.set_int_max_str_digits(0)
    terms = [int(line.split()[1]) for line in arguments.b_file.read_text().splitlines()]
    command = [arguments.command, "find", arguments.b_file, "--format", "coefficients"]
    times = []
    for _ in range(arguments.runs):
        start = time.perf_counter()
        printed = subprocess.run(command, check=True, capture_output=True).stdout
        middle = time.perf_counter()
        coefficients = linrec.find(terms).coefficients
        times.append((time.perf_counter() - middle, middle - start))
        if coefficients != tuple(map(int, printed.split())):
            sys.exit("the package and the command disagree")

    package, process = (statistics.median(column) for column in zip(*times, strict=True))
    ratio = statistics.median(ours / theirs for ours, theirs in times)
    print(f"package {package:.3f} s, command {process:.3f} s, median ratio {ratio:.2f}")


if __name__ == "__main__":
    main()
