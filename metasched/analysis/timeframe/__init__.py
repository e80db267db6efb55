"""Robust execution time-frames (Chen, Liang and Padilla, 2016), and how often they hold."""
