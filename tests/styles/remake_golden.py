"""Remake golden/ with real BibTeX and TeX's own standard styles: python -m tests.styles.remake_golden"""

from tests.styles.runs import HERE, STANDARD, tex_style

GOLDEN = HERE / "golden"


def database():
    return "\n".join(path.read_text(encoding="utf-8") for path in (HERE / "types.bib", GOLDEN / "quirks.bib"))


def golden_files(style, output):
    return {f"{style}.bbl": output.bbl, f"{style}.warnings": "".join(f"{line}\n" for line in output.warnings)}


if __name__ == "__main__":
    for style in STANDARD:
        for name, text in golden_files(style, tex_style(style, database())).items():
            (GOLDEN / name).write_bytes(text.encode())
