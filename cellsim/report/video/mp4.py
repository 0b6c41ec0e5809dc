"""Streams frames into an MP4 through the ffmpeg that the video extra brings."""

import errno
import subprocess
from collections.abc import Iterable
from contextlib import suppress
from itertools import chain
from pathlib import Path
from tempfile import TemporaryFile

from imageio_ffmpeg import get_ffmpeg_exe

from cellsim.report.video.stage import Frame

# H.264 in 4:2:0 is what PowerPoint and every browser play. Players assume BT.709 colours.
_ENCODING = (
    "-c:v libx264 -preset veryfast -crf 18 -vf scale=out_color_matrix=bt709 -pix_fmt yuv420p "
    "-colorspace bt709 -color_primaries bt709 -color_trc bt709 -movflags +faststart -f mp4"
)


def write_mp4(frames: Iterable[Frame], fps: float, path: Path) -> None:
    """Write an H.264 video."""
    rest = iter(frames)
    first = next(rest)
    source = f"-f rawvideo -pix_fmt rgba -s {first.shape[1]}x{first.shape[0]} -r {fps} -i pipe:"
    options = f"-y -loglevel error {source} {_ENCODING}".split()
    command = [get_ffmpeg_exe(), *options, f"file:{path}"]
    # imageio-ffmpeg's own writer does not report a failure after the last frame.
    with TemporaryFile() as log:
        ffmpeg = subprocess.Popen(command, stdin=subprocess.PIPE, stderr=log)
        with suppress(BrokenPipeError), ffmpeg:
            assert ffmpeg.stdin is not None
            ffmpeg.stdin.writelines(frame.data for frame in chain([first], rest))
        if ffmpeg.wait():
            log.seek(0)
            said = " ".join(log.read(300).decode(errors="replace").split())
            raise OSError(errno.EIO, f"ffmpeg failed: {said}")
