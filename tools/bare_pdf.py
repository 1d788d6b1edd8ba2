"""A PDF of one page, written out by hand, for the tests and the measurements."""

from collections.abc import Sequence
from pathlib import Path


def bare_pdf(
    path: Path,
    content: str,
    size: tuple[int, int] = (595, 842),
    *,
    catalogue: str = "",
    page: str = "",
    resources: str = "",
    others: Sequence[str] = (),
) -> Path:
    """The font /F is Helvetica. `others` are numbered from 5, and PDFium makes up the missing table of objects."""
    resources += "/Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>"
    page += f"/MediaBox[0 0 {size[0]} {size[1]}]/Resources<<{resources}>>"
    objects = [
        f"<</Type/Catalog/Pages 2 0 R{catalogue}>>",
        "<</Type/Pages/Count 1/Kids[3 0 R]>>",
        f"<</Type/Page/Parent 2 0 R/Contents 4 0 R{page}>>",
        f"<</Length {len(content)}>>stream\n{content}\nendstream",
        *others,
    ]
    body = "".join(f"{number} 0 obj\n{own}\nendobj\n" for number, own in enumerate(objects, 1))
    path.write_text(f"%PDF-1.7\n{body}trailer<</Root 1 0 R>>\n%%EOF")
    return path
