import io
from base64 import b64decode

from PIL import Image, ImageColor

from abc_core.setup import Setup
from abc_ui.landscape import COLOURS, landscape
from abc_ui.thumbnail import thumbnail


def picture(formula, **more):
    problem = Setup.from_dict({"problem": {"formula": formula, "bounds": [-1, 1], **more}}).problem
    address = thumbnail(landscape(problem, size=48))
    return Image.open(io.BytesIO(b64decode(address.partition(",")[2]))).convert("RGB")


def test_the_best_corner_is_lightest_and_y_points_up():
    shown = picture("x - y")
    assert shown.size == (64, 64)
    assert shown.getpixel((0, 0)) == ImageColor.getrgb(COLOURS[0])
    assert sum(shown.getpixel((63, 63))) < sum(shown.getpixel((32, 32)))


def test_undefined_is_grey_and_infeasible_is_dark():
    shown = picture("sqrt(x) + y", constraints=["y <= 0"])
    assert shown.getpixel((0, 63)) == (241, 241, 241)
    assert shown.getpixel((0, 0)) == (144, 144, 144)


def test_one_variable_is_a_strip():
    shown = picture("x^2")
    assert shown.getpixel((32, 0)) == shown.getpixel((32, 63)) != shown.getpixel((0, 0))
