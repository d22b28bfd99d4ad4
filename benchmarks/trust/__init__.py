"""A proving ground: tests with known answers are spoilt, reduced and scored. See docs/trust.md."""
