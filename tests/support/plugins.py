"""Registers optimisers as an installed package would."""

import textwrap


def install(folder, distribution, points, modules=None, more=""):
    """Put a distribution's metadata and modules into a folder, which the caller adds to `sys.path`."""
    info = folder / f"{distribution}-1.0.dist-info"
    info.mkdir(parents=True)
    (info / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {distribution}\nVersion: 1.0\n")
    lines = ["[metasched.optimisers]", *(f"{name} = {target}" for name, target in points.items()), more]
    (info / "entry_points.txt").write_text("\n".join(lines) + "\n")
    for name, source in (modules or {}).items():
        (folder / f"{name}.py").write_text(textwrap.dedent(source), encoding="utf-8")
    return folder
