"""Prints LHAPDF's G and alpha_s at the points (x, Q²) on standard input, all as JSON.

Usage: ask_lhapdf.py SET MEMBER

`load_exports.py` runs it, since LHAPDF comes with a Python of its own.
"""

import json
import sys

import lhapdf

lhapdf.setVerbosity(0)
member = lhapdf.mkPDFs(sys.argv[1])[int(sys.argv[2])]
json.dump([(member.xfxQ2(21, x, q2), member.alphasQ2(q2)) for x, q2 in json.load(sys.stdin)], sys.stdout)
