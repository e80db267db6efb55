"""Seeded random projects, and variants of given ones."""
