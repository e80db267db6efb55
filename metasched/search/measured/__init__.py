"""Objectives that are measured on a decoded population, one family per module.

Each module has `NAMES`, for messages, and `named(name) -> Objective | None`. It imports its kernels only when
an objective is measured.
"""
