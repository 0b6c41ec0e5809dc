import sys
from pathlib import Path

import imageio_ffmpeg
import numpy as np
import pytest
from cells import BY_HAND, Cell, uniform_cell
from PIL import Image, ImageSequence

from cellsim.report.picture import Show, picture_of
from cellsim.report.video import mp4
from cellsim.report.video.clip import Clip
from cellsim.report.video.floor import Floor
from cellsim.report.video.painter import Glide
from cellsim.report.video.screen import Screen
from cellsim.report.video.shapes import Item, Tile, Words

ODD_NAMES = ["</script>", "$x^{$", "Gehäuse", "WWWWWWWWWW", "A rather long name", *"FGHIJKL"]


def screen_of(result, width):
    return Screen(Show.of(picture_of(result)), width)


def drawn_frames(result, clip):
    frames = screen_of(result, clip.width).frames(clip.moments(0, result.makespan), clip.fps)
    return [frame[..., :3].astype(int) for frame in frames]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("width", "equipment"),
    [
        (400, {}),
        (1280, {}),
        (640, {"ba": 2, "bb": 0, "agv_count": 2, "mb_downtime": [[100, 300]]}),
        (640, {"pallets": 3}),
        (640, {"bb": 1, "agv_count": 20, "agv_downtime": [[200, 300]]}),
    ],
)
def test_redrawing_what_moved_equals_drawing_afresh(width, equipment):
    result = uniform_cell(12).run(names=ODD_NAMES, name="$a_{$", time_unit="$^$", **equipment)
    moments = Clip(".gif", 2, 20).moments(0, result.makespan)
    for number, frame in enumerate(screen_of(result, width).frames(moments)):
        if number in (17, 39):
            assert np.array_equal(frame, next(screen_of(result, width).frames([moments[number]])))


def test_the_floor_shows_the_free_pallets():
    floor = Floor(picture_of(BY_HAND.run(pallets=2)))

    def words_at(time):
        return [item.shape.text for item in floor.moving(time) if isinstance(item.shape, Words)]

    for time, words in ((1, "1 pallet free"), (3, "0 pallets free"), (29, "2 pallets free")):
        assert words in words_at(time)


def test_a_part_glides_to_its_next_place_and_rides_its_vehicle_exactly():
    glide = Glide(0.5)
    tile = Tile("A", "#000000")
    path = [(0, "Ma"), (80, "AGV"), (90, "AGV"), (100, "AGV"), *[(100, "AGV")] * 3]
    shown = [next(iter(glide.eased([Item((x, 0), tile, 0, place)]))) for x, place in path]
    assert [item.at[0] for item in shown] == [0, 40, 70, 90, 95, 97.5, 100]


def test_the_chart_grows_behind_the_cursor():
    first, *_, last = drawn_frames(BY_HAND.run(), Clip(".gif", 1, 3, 640))
    colour_of_j3 = (0xDD, 0xCC, 0x77)
    on_chart = [(frame[150:310] == colour_of_j3).all(axis=2).sum() for frame in (first, last)]
    assert on_chart[0] == 0
    assert on_chart[1] > 5000


@pytest.mark.slow
def test_the_gif_holds_the_drawn_frames_at_the_asked_rate():
    result = uniform_cell(10).run()
    with Image.open(result.animate("clip.gif", seconds=1, fps=30, width=640)) as gif:
        read = [
            (np.asarray(f.convert("RGB")), f.info["duration"]) for f in ImageSequence.Iterator(gif)
        ]
        assert gif.info["loop"] == 0
    assert sum(duration for _, duration in read) == 1000
    for (stored, _), drawn in zip(
        read, drawn_frames(result, Clip(".gif", 1, 30, 640)), strict=True
    ):
        assert np.abs(stored - drawn).mean() < 0.5
        assert (stored == drawn).all(axis=2).mean() > 0.9


@pytest.mark.slow
@pytest.mark.parametrize(
    "cell", [Cell([0], [0], 0, 0), Cell([1e9, 2], [1e-6, 1e9], 0, 0), uniform_cell(3000)]
)
def test_the_frame_count_does_not_follow_the_run(cell):
    with Image.open(cell.run().animate("clip.gif", seconds=1, fps=6, width=320)) as gif:
        assert (gif.n_frames, gif.size) == (6, (320, 180))


@pytest.mark.slow
def test_a_clip_of_ten_jobs_is_under_3_mb():
    assert uniform_cell(10).run().animate("clip.gif").stat().st_size < 3_000_000


@pytest.mark.slow
def test_mp4_needs_no_system_ffmpeg(cli, monkeypatch):
    monkeypatch.setenv("PATH", "")
    cli("animate", "gearbox", "-o", "clip.mp4", "--seconds", 2, "--fps", 10, "--width", 333)
    facts, *frames = imageio_ffmpeg.read_frames("clip.mp4")
    assert (facts["codec"], facts["size"], facts["duration"]) == ("h264", (332, 186), 2)
    assert len(frames) == 20


def test_without_the_extra_the_message_says_what_to_install(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "imageio_ffmpeg", None)
    done = cli("animate", "gearbox", "-o", "clip.mp4")
    assert done.exit_code == 2
    assert 'pip install ".[video]"' in done.stderr


def test_a_failed_encoder_leaves_the_old_file(cli, write, monkeypatch):
    monkeypatch.setattr(mp4, "_ENCODING", "-c:v no-such-codec")
    done = cli("animate", "gearbox", "-o", write("clip.mp4", "old"), "--width", 320)
    assert (done.exit_code, Path("clip.mp4").read_text()) == (2, "old")
    assert "ffmpeg failed" in done.stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("-o clip.avi", "must end in .gif or .mp4 or .html"),
        ("-o clip.gif --fps 60", "fps must be from 1 to 50"),
        ("-o clip.gif --seconds 0", "seconds must be from"),
        ("-o clip.html --seconds nan", "seconds must be from"),
        ("-o clip.mp4 --width 99999", "width must be from"),
    ],
)
def test_bad_settings(cli, arguments, message):
    done = cli("animate", "gearbox", *arguments.split())
    assert (done.exit_code, list(Path().iterdir())) == (2, [])
    assert message in done.stderr


@pytest.mark.slow
@pytest.mark.parametrize("on_terminal", [True, False])
def test_progress_shows_only_on_a_terminal(watch_progress, on_terminal):
    stream = watch_progress(on_terminal)
    BY_HAND.run().animate("clip.gif", seconds=1, fps=4, width=320)
    assert ("frame 4 of 4" in stream.getvalue()) == on_terminal
