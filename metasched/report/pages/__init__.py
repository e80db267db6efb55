"""HTML reports. Each is one file that works offline; the scripts in `assets/` draw its interactive charts."""
