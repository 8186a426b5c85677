"""Proofs and enclosures. docs/mathematics.md gives the argument. Only this folder needs trust."""
