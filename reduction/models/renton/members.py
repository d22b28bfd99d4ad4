"""Elastic deformation of the members (Renton 1972, B.2.3 and B.2.4). `rigidity` is EI [N mm²]."""

from reduction.models.elementwise import Values

__all__ = ["beam_bending", "column_rotation"]


def column_rotation(column_shear: Values, clear_length: Values, rigidity: Values) -> Values:
    """The rotation at the joint of a column whose far end is pinned.

    Parameters
    ----------
    column_shear : float or array
        H [N].
    clear_length : float or array
        l, from the beam's face to the pin [mm].
    rigidity : float or array
        EI [N mm²].

    Returns
    -------
    float or array
        H l² / 3EI [rad].

    References
    ----------
    Renton (1972), section B.2.3.
    """
    return column_shear * clear_length**2 / (3 * rigidity)


def beam_bending(load: Values, length: Values, rigidity: Values, position: Values) -> Values:
    """The deflection of a cantilever along the load at its tip.

    Parameters
    ----------
    load : float or array
        P [N].
    length, position : float or array
        L, and the distance from the fixed end [mm].
    rigidity : float or array
        EI [N mm²].

    Returns
    -------
    float or array
        The deflection, which is P L³ / 3EI at the tip [mm].

    References
    ----------
    Renton (1972), section B.2.4, which gives the tip's.
    """
    return load * position**2 * (3 * length - position) / (6 * rigidity)
