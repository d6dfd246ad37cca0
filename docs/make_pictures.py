"""Makes the manual's pictures from the running app: `python -m docs.make_pictures`."""

import io
from pathlib import Path

from PIL import Image
from playwright.sync_api import Browser, Page

from abc_core import links
from abc_ui.examples import examples
from benchmarks.player import run

HERE = Path(__file__).parent
SIZE, FRAME = (896, 504), 70  # pixels, and ms


def show(page: Page, url: str, example: str, step: int) -> None:
    page.goto(links.link(examples()[example].setup, url, step))
    page.wait_for_function("window.Plotly && document.querySelector('.ticks rect')")
    page.wait_for_timeout(1500)


def film(page: Page, keys: list[str], rest: int) -> list[tuple[Image.Image, int]]:
    """The page's clock is turned by hand, so that a slow machine drops no frame."""
    page.evaluate("() => { window.clock = 0; performance.now = () => clock; }")
    frames = []
    for key in keys:
        page.keyboard.press(key)
        flying = True
        while flying:
            page.evaluate(f"clock += {FRAME * 1.25}; new Promise(requestAnimationFrame)")
            flying = page.locator(".meadow.flying").count() > 0
            image = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
            frames.append((image.resize(SIZE, Image.Resampling.LANCZOS), FRAME if flying else rest))
    return frames


def make(browser: Browser, url: str) -> None:
    page = browser.new_page(viewport={"width": 1280, "height": 720})
    show(page, url, "quadratic", 8)
    page.screenshot(path=HERE / "stepper.png")

    frames = []
    onward, phase = "ArrowRight", "Shift+ArrowRight"
    for step, keys in ((0, [onward, onward, phase, onward, phase]), (32, [onward])):
        show(page, url, "himmelblau", step)
        page.keyboard.press("f")
        page.wait_for_timeout(500)
        frames += film(page, keys, 900)
    sample = Image.new("RGB", (SIZE[0], SIZE[1] * 8))
    for n in range(8):
        sample.paste(frames[(n + 1) * len(frames) // 8 - 1][0], (0, n * SIZE[1]))
    palette = sample.quantize(255, Image.Quantize.MAXCOVERAGE, kmeans=2)
    first, *others = (
        image.quantize(palette=palette, dither=Image.Dither.NONE) for image, _ in frames
    )
    durations = [duration for _, duration in frames]
    first.save(HERE / "meadow.gif", save_all=True, append_images=others, duration=durations, loop=0)


if __name__ == "__main__":
    run(make)
