"""Published models of joint behaviour, one module per publication or code.

Each module's `__all__` lists its equations. They take N, mm, MPa and radians, as floats or as
arrays that broadcast, unless their help says that they take one specimen, section or panel. Where
an equation has no answer, floats raise `NotApplicable` and an array has NaN.
"""

from reduction.models import (
    aci_318_05,
    aci_318_19,
    aci_352r_02,
    aij_1999,
    biddah_ghobarah,
    bond_level,
    corley_hanson,
    eurocode_8,
    fema_356,
    ichinose,
    kim_lafave,
    kim_lafave_cracking,
    kim_lafave_full,
    kim_lafave_strength,
    mcft,
    membrane,
    nzs_3101_1995,
    parra_montesinos_wight,
    renton,
    sheikh_uzumeri,
    teraoka_fujii,
)

__all__ = [
    "aci_318_05",
    "aci_318_19",
    "aci_352r_02",
    "aij_1999",
    "biddah_ghobarah",
    "bond_level",
    "corley_hanson",
    "eurocode_8",
    "fema_356",
    "ichinose",
    "kim_lafave",
    "kim_lafave_cracking",
    "kim_lafave_full",
    "kim_lafave_strength",
    "mcft",
    "membrane",
    "nzs_3101_1995",
    "parra_montesinos_wight",
    "renton",
    "sheikh_uzumeri",
    "teraoka_fujii",
]
