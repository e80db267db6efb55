"""Compiled code on one genome at a time, and the structs that it reads."""
