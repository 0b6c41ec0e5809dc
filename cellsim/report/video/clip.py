"""A clip's length, rate and size, and its way from a run to a file."""

from collections.abc import Iterator
from dataclasses import dataclass
from importlib.util import find_spec
from numbers import Real
from pathlib import Path

from cellsim.messages.errors import InputError
from cellsim.messages.progress import progress
from cellsim.report.picture import Show

DEFAULT_SECONDS = 15.0
DEFAULT_FPS = 25.0
DEFAULT_WIDTH = 1280

# Browsers slow down a GIF of more than 50 frames a second.
_RANGES = {"seconds": (0.1, 3600), "fps": (1, 50), "width": (320, 3840)}
_MP4_FPS = (1, 60)


@dataclass(frozen=True)
class Clip:
    """How to film a run. The number of frames does not depend on the run."""

    suffix: str
    seconds: float = DEFAULT_SECONDS
    fps: float = DEFAULT_FPS
    width: int = DEFAULT_WIDTH

    def __post_init__(self) -> None:
        ranges = _RANGES | ({"fps": _MP4_FPS} if self.suffix == ".mp4" else {})
        for name, (least, most) in ranges.items():
            value = getattr(self, name)
            if not isinstance(value, Real) or not least <= float(value) <= most:
                raise InputError(f"{name} must be from {least} to {most:,}, not {value}.")
        if self.suffix == ".mp4" and find_spec("imageio_ffmpeg") is None:
            raise InputError(
                'MP4 needs the video extra. In cellsim\'s folder run: pip install ".[video]" '
                "(or anywhere: pip install imageio-ffmpeg). GIF needs nothing more."
            )

    def moments(self, begin: float, end: float) -> list[float]:
        """The instant of each frame. The last tenth, up to 1.5 s, rests on the finished chart."""
        count = max(2, round(self.seconds * self.fps))
        moving = max(1, count - 1 - int(min(count / 10, 1.5 * self.fps)))
        under_way = [begin + (end - begin) * number / moving for number in range(moving)]
        return under_way + [end] * (count - moving)

    def write_still(self, show: Show, time: float, path: Path) -> None:
        """Write the frame of one instant as a png."""
        # These load slowly.
        from PIL import Image

        from cellsim.report.charts.canvas import reporting_missing_glyphs, without_tex
        from cellsim.report.video.screen import Screen

        with without_tex(), reporting_missing_glyphs():
            frame = next(Screen(show, round(self.width)).frames([time]))
        Image.fromarray(frame).convert("RGB").save(path, "png")

    def write(self, show: Show, path: Path) -> None:
        """Draw and encode, a frame at a time."""
        # matplotlib loads slowly.
        from cellsim.report.charts.canvas import reporting_missing_glyphs, without_tex
        from cellsim.report.video.screen import Screen

        if self.suffix == ".mp4":
            from cellsim.report.video.mp4 import write_mp4 as encode
        else:
            from cellsim.report.video.gif import write_gif as encode
        moments = self.moments(show.begin, show.end)

        def reported() -> Iterator[float]:
            for number, time in enumerate(moments):
                report(number / len(moments), f"frame {number + 1:,} of {len(moments):,}")
                yield time

        with without_tex(), reporting_missing_glyphs(), progress("Filming") as report:
            screen = Screen(show, 2 * round(self.width / 2))
            encode(screen.frames(reported(), self.fps), self.fps, path)
