"""The joint's load, strain and key points."""
