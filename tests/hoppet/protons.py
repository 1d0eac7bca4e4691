"""Simulated protons, whose gluon is known. HOPPET evolves them, and the exact mass terms are added by quadrature.

HOPPET holds one proton at a time: `evolve` it, and then ask for its functions.
"""

import functools
import math
from dataclasses import dataclass

import hoppet
import numpy as np
from scipy.interpolate import CubicSpline
from scipy.special import beta

START_Q2 = 1.9
ALPHA_S = 0.118
M_Z = 91.2
CHARM = 1.47
BOTTOM = 4.5
SQUARED_CHARGES = {CHARM: 4 / 9, BOTTOM: 1 / 9}
LOWEST_X = math.exp(-13)


@dataclass(frozen=True)
class Shape:
    """A x^B (1 - x)^C (1 + D x + E x²). A size of 1 may be fixed by a sum rule later."""

    a: float
    b: float
    c: float
    d: float = 0
    e: float = 0

    def __call__(self, x):
        return self.a * x**self.b * (1 - x) ** self.c * (1 + self.d * x + self.e * x * x)

    def moment(self, power):
        terms = enumerate((1, self.d, self.e))
        return self.a * sum(factor * beta(self.b + power + k + 1, self.c + 1) for k, factor in terms)


@dataclass(frozen=True)
class Proton:
    """x times each parton at `START_Q2`. The sizes of the gluon and the valence follow from the sum rules."""

    gluon: Shape
    less_gluon: Shape
    up_valence: Shape
    down_valence: Shape
    up_sea: Shape
    down_sea: Shape
    strange_share: float

    def start(self):
        up_size = 2 / self.up_valence.moment(-1)
        down_size = 1 / self.down_valence.moment(-1)
        quarks = up_size * self.up_valence.moment(0) + down_size * self.down_valence.moment(0)
        quarks += 2 * self.up_sea.moment(0) + 2 * self.down_sea.moment(0)
        gluon_size = (1 - quarks + self.less_gluon.moment(0)) / self.gluon.moment(0)

        def partons(x, _q):
            ubar = self.up_sea(x)
            strange = self.strange_share * self.down_sea(x)
            dbar = self.down_sea(x) - strange
            g = gluon_size * self.gluon(x) - self.less_gluon(x)
            up = ubar + up_size * self.up_valence(x)
            down = dbar + down_size * self.down_valence(x)
            return [0.0, 0.0, 0.0, strange, ubar, dbar, g, down, up, strange, 0.0, 0.0, 0.0]

        return partons


# The first two have the parameters of HERAPDF2.0, arXiv:1506.06042.
PROTONS = {
    "herapdf-nlo": Proton(
        gluon=Shape(1, -0.015, 9.11),
        less_gluon=Shape(1.048, -0.167, 25),
        up_valence=Shape(1, 0.714, 4.84, 0, 13.4),
        down_valence=Shape(1, 0.806, 4.08),
        up_sea=Shape(0.105, -0.172, 8.06, 11.9),
        down_sea=Shape(0.176, -0.172, 4.88),
        strange_share=0.4,
    ),
    "herapdf-nnlo": Proton(
        gluon=Shape(1, -0.062, 5.56),
        less_gluon=Shape(0.167, -0.383, 25),
        up_valence=Shape(1, 0.811, 4.82, 0, 9.92),
        down_valence=Shape(1, 1.03, 4.85),
        up_sea=Shape(0.161, -0.127, 7.09, 1.58),
        down_sea=Shape(0.269, -0.127, 9.58),
        strange_share=0.4,
    ),
    "steep": Proton(
        gluon=Shape(1, -0.1, 5),
        less_gluon=Shape(0, 0, 1),
        up_valence=Shape(1, 0.8, 3),
        down_valence=Shape(1, 0.8, 4),
        up_sea=Shape(0.16, -0.1, 7),
        down_sea=Shape(0.23, -0.1, 6),
        strange_share=0.2,
    ),
    # Its gluon starts like a valence quark, under a steep sea.
    "valence-like": Proton(
        gluon=Shape(1, 0.5, 6),
        less_gluon=Shape(0, 0, 1),
        up_valence=Shape(1, 0.6, 3.3, 4),
        down_valence=Shape(1, 0.7, 4.5, 2),
        up_sea=Shape(0.085, -0.23, 9, 6),
        down_sea=Shape(0.14, -0.23, 8, 6),
        strange_share=0.3,
    ),
    # The reverse: a gluon that rises from the start, and a flat sea.
    "flat-sea": Proton(
        gluon=Shape(1, -0.22, 7, 3),
        less_gluon=Shape(0, 0, 1),
        up_valence=Shape(1, 0.9, 3.6),
        down_valence=Shape(1, 1.1, 5),
        up_sea=Shape(0.27, 0, 11),
        down_sea=Shape(0.45, 0, 10),
        strange_share=0.35,
    ),
    # Its gluon has a dip near x = 0.01 and a hump near 0.1.
    "humped": Proton(
        gluon=Shape(1, -0.12, 14, 5, 250),
        less_gluon=Shape(0.5, 0.05, 40),
        up_valence=Shape(1, 0.5, 3, 8),
        down_valence=Shape(1, 0.6, 4, 5),
        up_sea=Shape(0.11, -0.15, 16, 0, 120),
        down_sea=Shape(0.17, -0.15, 14, 0, 80),
        strange_share=0.25,
    ),
}


@functools.cache
def start_hoppet():
    hoppet.SetPoleMassVFN(CHARM, BOTTOM, 1e4)
    hoppet.StartExtended(-math.log(LOWEST_X) + 0.5, 0.05, 1.0, 250.0, 0.008, 3, -6, hoppet.factscheme_MSbar)
    hoppet.StartStrFctExtended(3, -1, hoppet.scale_choice_Q, M_Z, True, 80.4, M_Z)


def evolve(proton, loops):
    """At NLO for two `loops`, and NNLO for three."""
    start_hoppet()
    hoppet.Evolve(ALPHA_S, M_Z, loops, 1.0, proton.start(), math.sqrt(START_Q2))
    hoppet.InitStrFct(loops, False, 1.0, 1.0)


def alpha_s(q2):
    return hoppet.AlphaS(math.sqrt(q2))


def gluon(xs, q2):
    return np.array([hoppet.Eval(float(x), math.sqrt(q2))[hoppet.iflv_g] for x in xs])


def massless(xs, q2):
    """F2 and F_L."""
    q = math.sqrt(q2)
    functions = np.array([hoppet.StrFct(float(x), q, q, q) for x in xs])
    f2 = functions[:, hoppet.iF2EM]
    return np.array([f2, f2 - 2 * np.asarray(xs) * functions[:, hoppet.iF1EM]])


def fusion(z, e):
    """C2 and CL for e = M²/Q²: Witten, Nucl. Phys. B104 (1976) 445."""
    b = np.sqrt(np.maximum(1 - 4 * e * z / (1 - z), 0))
    log = np.log((1 + b) ** 2 * (1 - z) / (4 * e * z))
    c2 = (z * z + (1 - z) ** 2 + 4 * e * z * (1 - 3 * z) - 8 * (e * z) ** 2) * log + b * (
        (8 - 4 * e) * z * (1 - z) - 1
    )
    return np.array([2 * c2, 8 * b * z * (1 - z) - 16 * e * z * z * log])


def fusion_limit(z, e):
    c2 = (z * z + (1 - z) ** 2) * np.log((1 - z) / (e * z)) + 8 * z * (1 - z) - 1
    return np.array([2 * c2, 8 * z * (1 - z)])


def convolved(kernel, e, top, g_of_v, xs):
    """The integral of `kernel`(z, e) G(x/z) from x to `top`, by the tanh-sinh rule in ln z."""
    step = 1 / 24
    k = step * np.arange(-62, 63)
    nodes = (1 + np.tanh(np.pi / 2 * np.sinh(k))) / 2
    weights = step * np.pi / 4 * np.cosh(k) / np.cosh(np.pi / 2 * np.sinh(k)) ** 2
    lengths = np.maximum(np.log(top / xs), 0)[:, None]
    z = top * np.exp(-np.maximum(lengths * nodes, 1e-14))
    return (kernel(z, e) * z * g_of_v(lengths * (1 - nodes)) * lengths) @ weights


def structure_functions(xs, q2):
    """F2 and F_L with the exact masses at first order."""
    xs = np.asarray(xs, dtype=float)
    v = -math.log(LOWEST_X) * np.linspace(0, 1, 240) ** 1.5
    g_of_v = CubicSpline(v, [0, *gluon(np.exp(-v[1:]), q2)])
    total = massless(xs, q2)
    for mass, squared_charge in SQUARED_CHARGES.items():
        e = mass * mass / q2
        term = convolved(fusion, e, 1 / (1 + 4 * e), g_of_v, xs)
        if e < 1:
            term -= convolved(fusion_limit, e, 1.0, g_of_v, xs)
        total += alpha_s(q2) / (4 * math.pi) * squared_charge * term
    return total
