"""Draws the figures of the working folder with librsvg, and reads them as a person would."""

import io
import json
import pathlib
import re
import subprocess
import xml.etree.ElementTree as xml

from PIL import Image, ImageChops, ImageStat

SVG = "{http://www.w3.org/2000/svg}"


def draw(file, *size):
    png = subprocess.run(["rsvg-convert", "--background-color", "white", *map(str, size), file], capture_output=True, check=True)
    assert not png.stderr, png.stderr
    return Image.open(io.BytesIO(png.stdout)).convert("RGB")


def draw_all():
    found = {}
    for file in sorted(pathlib.Path().glob("*.svg")):
        mm = float(xml.parse(file).getroot().get("width").removesuffix("mm"))
        grey = draw(file, "--width", round(6 * mm)).convert("L")
        width, height = grey.size
        rims = [(0, 0, 1, height), (width - 1, 0, width, height), (0, 0, width, 1), (0, height - 2, width, height - 1)]
        found[file.stem] = figure = {
            "mm": mm,
            "ink": sum(grey.histogram()[:240]) / (width * height),
            "clipped": any(grey.crop(rim).getextrema()[0] < 128 for rim in rims),
        }
        if file.with_suffix(".png").exists():
            ours = Image.open(file.with_suffix(".png"))
            blurred = [picture.resize((width // 6, height // 6), Image.BOX) for picture in (grey, ours.convert("L"))]
            figure["difference"] = ImageStat.Stat(ImageChops.difference(*blurred)).mean[0] / 255
            figure["dpi"] = min(ours.info["dpi"][0], ours.width / mm * 25.4)
    return found


def colour_bar(root):
    """The bar's left edge, and its numbers with their heights."""
    texts = [text for text in root.iter(SVG + "text") if re.fullmatch(r"[\d.]+", "".join(text.itertext()))]
    right = max(float(text.get("x")) for text in texts)
    return right - 7.5, sorted((float(t.text), float(t.get("y")) - 2.8) for t in texts if float(t.get("x")) == right)


def value_at(ticks, y):
    (low, bottom), (high, top) = ticks[0], ticks[-1]
    return low + (high - low) * (bottom - y) / (bottom - top)


def read_field(file):
    """Matches the commonest colour of the work beside the ruler with the bar."""
    root = xml.parse(file).getroot()
    picture = draw(file, "--width", 952)
    zoom = 952 / float(root.get("viewBox").split()[2])
    x, ticks = colour_bar(root)
    heights = range(round(zoom * ticks[-1][1]) + 3, round(zoom * ticks[0][1]) - 2)
    work = max(picture.crop((200, 620, 400, 670)).getcolors(10**6))[1]
    matches = [y for y in range(picture.height) if picture.getpixel((zoom * x, y)) == work]
    greys = [picture.convert("L").getpixel((zoom * x, y)) for y in heights[::30]]
    return {
        "value": value_at(ticks, sum(matches) / len(matches) / zoom),
        "ticks": ticks,
        "lightens": all(above > below for above, below in zip(greys, greys[1:])),
    }


def read_contours(file):
    """The points of each band's edge within the frame: the level that the bar gives, and the shares of the frame."""
    root = xml.parse(file).getroot()
    ticks = colour_bar(root)[1]
    starts = {path.get("fill"): path.get("d") for path in root.findall(SVG + "path")}
    bands = []
    for path in root.find(SVG + "g"):
        steps = [int(number) for number in re.findall(r"-?\d+", path.get("d"))]
        points = [(sum(steps[: at + 1 : 2]), sum(steps[1 : at + 2 : 2])) for at in range(0, len(steps), 2)]
        bands.append((value_at(ticks, float(starts[path.get("fill")].rstrip("Z").split()[-1])), points))
    (left, right), (top, bottom) = [(min(side), max(side)) for side in zip(*bands[0][1])]
    return [
        [level, (x - left) / (right - left), (bottom - y) / (bottom - top)]
        for level, points in bands
        for x, y in points
        if left < x < right and top < y < bottom
    ]
