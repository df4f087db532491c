"""Lets LibreOffice open o.docx and o.xlsx and save them again, and prints the tables that it has found.

It prints null if this LibreOffice has no Writer.
"""

import io
import json
import pathlib
import subprocess
import tempfile
import xml.etree.ElementTree as xml
import zipfile

import openpyxl
from PIL import Image

OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:%s:1.0}"
TEXT, TABLE, DRAW, SVG = (OFFICE % name for name in ("text", "table", "drawing", "svg-compatible"))
INCHES = {"in": 1, "cm": 1 / 2.54, "mm": 1 / 25.4}

with tempfile.TemporaryDirectory() as profile:
    own = "-env:UserInstallation=" + pathlib.Path(profile).as_uri()
    pathlib.Path("plain.txt").write_text("Writer opens this.")
    for kind, *files in [("odt", "plain.txt", "o.docx"), ("docx", "o.docx"), ("xlsx", "o.xlsx")]:
        subprocess.run(["soffice", own, "--headless", "--convert-to", kind, "--outdir", "again", *files], capture_output=True)
if not pathlib.Path("again/plain.odt").exists():
    print("null")
    raise SystemExit

archive = zipfile.ZipFile("again/o.odt")
body = xml.fromstring(archive.read("content.xml")).find(".//" + OFFICE % "office" + "text")
for space in body.iter(TEXT + "s"):
    space.text = " "
words = lambda part: "".join(part.itertext()).replace("\xa0", " ")
word, caption = [], ""
for part in body:
    if part.tag == TABLE + "table":
        rows = [[words(cell) for cell in row.findall(TABLE + "table-cell")] for row in part.iter(TABLE + "table-row")]
        word.append({"caption": caption, "rows": rows})
    elif words(part).startswith("Table "):
        caption = words(part)
pictures = []
for frame in body.iter(DRAW + "frame"):
    png = archive.read(frame.find(DRAW + "image").get("{http://www.w3.org/1999/xlink}href"))
    width = frame.get(SVG + "width")
    pictures.append(Image.open(io.BytesIO(png)).width / (float(width[:-2]) * INCHES[width[-2:]]))

excel, book = [], openpyxl.load_workbook("again/o.xlsx")
for sheet in book:
    is_new = True
    for row in sheet.iter_rows(values_only=True):
        if is_new:
            excel.append({"caption": str(row[0]), "rows": []})
        is_new = all(cell is None for cell in row)
        excel[-1]["rows"].append(row)
formulas = sum(cell.data_type == "f" for sheet in book for row in sheet for cell in row)
print(json.dumps({"word": word, "excel": excel, "text": words(body), "pictures": pictures, "formulas": formulas}))
