"""A result in a notebook."""

import base64
from html import escape

WIDTH = 4.5  # of the figure, in inches
_PIXELS = 580


def html(text: str, png: bytes | None = None) -> str:
    """The text, below the figure if there is one."""
    preformatted = f"<pre>{escape(text)}</pre>"
    if png is None:
        return preformatted
    source = f"data:image/png;base64,{base64.b64encode(png).decode()}"
    return f'<img width="{_PIXELS}" alt="the result as a figure" src="{source}">\n{preformatted}'
