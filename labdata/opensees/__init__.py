"""A joint's rotational spring for OpenSees, from a test or from a model."""

from labdata.opensees.export import export_opensees

__all__ = ["export_opensees"]
