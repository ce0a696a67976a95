"""Reads pages back, as a person or a phone would."""

import html
import re

import pypdfium2
import zxingcpp

from templates import REPORT, Style, render_day


def files_of(day, **style):
    return dict(render_day(day, Style(**style)))


def sheet_text(day, **style):
    """Of the first team."""
    _, content = next(render_day(day, Style(**style)))
    return html_text(content)


def report_text(day, section=None, **style):
    page = files_of(day, **style)[REPORT].decode()
    if section:
        page = page.partition(f'<section id="{section}">')[2].partition("</section>")[0]
    return html_text(page.encode())


def html_text(content):
    body = re.sub(r"<head>.*</head>", "", content.decode(), flags=re.DOTALL)
    return _spaced(html.unescape(re.sub(r"<[^>]*>", " ", body)))


def pdf_pages(content):
    """The text of each."""
    return [_spaced(page.get_textpage().get_text_bounded()) for page in pypdfium2.PdfDocument(content)]


def pdf_picture(content, dots_per_inch):
    return pypdfium2.PdfDocument(content)[0].render(scale=dots_per_inch / 72).to_pil()


def qr_texts(picture):
    """From the top of the page down."""
    codes = sorted(zxingcpp.read_barcodes(picture), key=lambda code: code.position.top_left.y)
    return [code.text for code in codes]


def is_in_order(text, *parts):
    return bool(re.search(".*".join(map(re.escape, parts)), text))


def _spaced(text):
    return " ".join(text.split())
