"""Fits F2 to a file of measurements, extracts the gluon with its error, and draws it as gluon.png."""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

import f2gluon

fit = f2gluon.fit(Path(__file__).with_name("synthetic-f2.csv"), fix={"xp": 0.05})
print(fit)

extraction = f2gluon.Extraction(f2=fit.model)
x = np.geomspace(2e-3, 0.03, 200)
for q2 in (5, 20, 100):
    g, error = extraction.gluon(x, q2), extraction.gluon_error(x, q2)
    plt.plot(x, g, label=f"Q² = {q2} GeV²")
    plt.fill_between(x, g - error, g + error, alpha=0.3)

plt.xscale("log")
plt.xlabel("x")
plt.ylabel("G = x g")
plt.title("The LO gluon from synthetic data; the bands are the fit's error only")
plt.legend()
plt.savefig("gluon.png", dpi=150)
