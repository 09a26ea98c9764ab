"""Tables, for a terminal and for a notebook."""
import html
from collections.abc import Sequence


def text_table(heads: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(heads, *rows)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in (heads, *rows))


def html_table(heads: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    def line(tag: str, cells: Sequence[str]) -> str:
        content = "".join(f'<{tag} style="text-align: left">{html.escape(cell)}</{tag}>' for cell in cells)
        return f"<tr>{content}</tr>"

    # The class keeps MathJax away from names with dollar signs.
    return (f'<table class="tex2jax_ignore mathjax_ignore"><thead>{line("th", heads)}</thead><tbody>'
            + "".join(line("td", row) for row in rows) + "</tbody></table>")
