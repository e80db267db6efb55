"""Compiled measurements of decoded populations, one package per family. Objectives stand on these."""
