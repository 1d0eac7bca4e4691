"""Prints the seconds from HOPPET's start to one F2, with a grid spacing of 0.1 in ln x.

Usage: hoppet_f2.py LOOPS
"""

import sys
import time

import hoppet

loops = int(sys.argv[1])
start = time.perf_counter()
hoppet.SetFFN(4)
hoppet.StartExtended(12.0, 0.1, 1.0, 200.0, 0.025, loops, -6, hoppet.factscheme_MSbar)
hoppet.StartStrFctExtended(loops, 4, hoppet.scale_choice_Q, 91.2, True, 80.4, 91.2)
hoppet.Evolve(0.35, 2**0.5, loops, 1.0, hoppet.BenchmarkPDFunpol, 2**0.5)
hoppet.InitStrFct(loops, False, 1.0, 1.0)
hoppet.StrFct(1e-4, 20**0.5, 20**0.5, 20**0.5)
print(time.perf_counter() - start, flush=True)
