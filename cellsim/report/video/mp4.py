"""Streams frames into an MP4 through the ffmpeg that the video extra brings."""

import errno
import subprocess
from collections.abc import Iterable
from itertools import chain
from pathlib import Path
from tempfile import TemporaryFile

from imageio_ffmpeg import get_ffmpeg_exe

from cellsim.messages.errors import InputError
from cellsim.report.video.painter import Frame

_REMEDY = "Install ffmpeg, or name it in IMAGEIO_FFMPEG_EXE. GIF needs nothing more."
# H.264 in 4:2:0 is what PowerPoint and every browser play. Players assume BT.709 colours.
_ENCODING = (
    "-c:v libx264 -preset veryfast -crf 18 -vf scale=out_color_matrix=bt709 -pix_fmt yuv420p "
    "-colorspace bt709 -color_primaries bt709 -color_trc bt709 -movflags +faststart -f mp4"
)


def write_mp4(frames: Iterable[Frame], fps: float, path: Path) -> None:
    """Write an H.264 video."""
    program = _find_ffmpeg()
    rest = iter(frames)
    first = next(rest)
    source = f"-f rawvideo -pix_fmt rgba -s {first.shape[1]}x{first.shape[0]} -r {fps} -i pipe:"
    options = f"-y -loglevel error {source} {_ENCODING}".split()
    command = [program, *options, f"file:{path}"]
    # imageio-ffmpeg's own writer does not report a failure after the last frame.
    with TemporaryFile() as log:
        try:
            ffmpeg = subprocess.Popen(command, stdin=subprocess.PIPE, stderr=log)
        except OSError as error:
            raise InputError(f"{program} cannot be run: {error.strerror}. {_REMEDY}") from None
        took_all = _feed(ffmpeg, chain([first], rest))
        if ffmpeg.wait() or not took_all:
            log.seek(0)
            said = " ".join(log.read(300).decode(errors="replace").split())
            raise OSError(errno.EIO, f"ffmpeg failed: {said or 'it stopped early'}")


def _find_ffmpeg() -> str:
    try:
        return str(get_ffmpeg_exe())
    except RuntimeError:
        raise InputError(f"MP4 needs the program ffmpeg, and there is none. {_REMEDY}") from None


def _feed(ffmpeg: "subprocess.Popen[bytes]", frames: Iterable[Frame]) -> bool:
    """Pass on the frames. False if ffmpeg stopped listening."""
    try:
        with ffmpeg:
            assert ffmpeg.stdin is not None
            ffmpeg.stdin.writelines(frame.data for frame in frames)
    except OSError as error:
        if not isinstance(error, BrokenPipeError) and error.errno != errno.EINVAL:  # on Windows
            raise
        return False
    return True
