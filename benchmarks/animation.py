"""The video beside FuncAnimation, and the page's frame rate: python benchmarks/animation.py

Needs the test extra, and Chromium on PATH.
"""

import random
import shutil
import tempfile
import time
from pathlib import Path

import imageio_ffmpeg
import matplotlib
from matplotlib.animation import FuncAnimation
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.transforms import Affine2D
from playwright.sync_api import sync_playwright
from report import judged, print_table

import cellsim
from cellsim.report.picture import Show, picture_of
from cellsim.report.video.clip import Clip
from cellsim.report.video.screen import Screen

FRAME_TIMES = """() => new Promise((done) => {
  const times = [];
  const tick = (now) => times.push(now) < 300 ? requestAnimationFrame(tick) : done(times);
  requestAnimationFrame(tick);
})"""


def uniform_run(jobs):
    rng = random.Random(jobs)
    pa, pb = ([rng.randint(1, 99) for _ in range(jobs)] for _ in range(2))
    return cellsim.run(cellsim.Scenario(pa, pb, t_ab=30, t_ba=20))


def with_func_animation(result, path):
    """The same scene and frames, with the whole figure drawn for each."""
    clip = Clip(path.suffix)
    show = Show.of(picture_of(result))
    screen = Screen(show, clip.width)
    FigureCanvasAgg(screen.figure)
    (chart,), (band,) = screen._charts, screen._bands
    veil = chart.axvspan(0, result.makespan, color="white", zorder=5)
    cursor = chart.axvline(0, zorder=6)

    def drawn(items):
        for item in items:
            x, y = item.at
            place = Affine2D().scale(1, -1).translate(x + 40, screen.figure.bbox.y1 - y - 92)
            for artist in item.shape.artists(1):
                artist.set_transform(place)
                yield screen.figure.add_artist(artist)

    list(drawn(band.floor.fixtures()))
    moving = []

    def update(time):
        while moving:
            moving.pop().remove()
        moving.extend(drawn(band.floor.moving(time)))
        veil.set_x(time)
        cursor.set_xdata([time] * 2)

    matplotlib.rcParams["animation.ffmpeg_path"] = imageio_ffmpeg.get_ffmpeg_exe()
    animation = FuncAnimation(screen.figure, update, clip.moments(show.begin, show.end))
    animation.save(path, writer="pillow" if path.suffix == ".gif" else "ffmpeg", fps=clip.fps)


def timed(write, *arguments):
    started = time.perf_counter()
    write(*arguments)
    return time.perf_counter() - started


def frames_a_second(path):
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        page.goto(path.as_uri())
        page.click("#play")
        times = page.evaluate(FRAME_TIMES)
    return 1000 * (len(times) - 1) / (times[-1] - times[0])


def main(folder):
    result, rows = uniform_run(10), []
    result.animate(folder / "warm-up.gif", seconds=0.1)
    for kind in ("gif", "mp4"):
        ours = timed(result.animate, folder / f"ours.{kind}")
        theirs = timed(with_func_animation, result, folder / f"theirs.{kind}")
        label = f"{kind}: FuncAnimation / cellsim, {theirs:.1f} s / {ours:.1f} s"
        rows.append([label, *judged(theirs / ours, least=5)])
    size = (folder / "ours.gif").stat().st_size / 1e6
    rows.append(["gif of 10 jobs", *judged(size, most=3, unit=" MB")])
    page = uniform_run(1000).animate(folder / "page.html")
    rows.append(["page of 1,000 jobs", *judged(page.stat().st_size / 1e3, most=500, unit=" kB")])
    rows.append(["playing that page", *judged(frames_a_second(page), least=50, unit=" frames/s")])
    print_table(["measure", "result", "target", "verdict"], rows)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
