"""Fits F2 to a file of measurements, extracts the gluon with its error, and draws it as gluon.png."""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

import f2gluon

fit = f2gluon.fit(Path(__file__).with_name("synthetic-f2.csv"), fix={"xp": 0.05})
print(fit)

extraction = f2gluon.Extraction(f2=fit.model)
ax = extraction.plot(np.geomspace(1e-4, 0.03, 200), [5, 20, 100])
ax.set_title("The gluon from synthetic data")
plt.savefig("gluon.png", dpi=150)
