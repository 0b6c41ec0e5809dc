"""Runs the lessons and stores them, small and readable: python .ci/store_notebooks.py [NUMBER]"""

import base64
import io
import sys
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from PIL import Image

# A repository browser shows neither of these, and a player is larger than the rest of its lesson.
PLAYER, SLIDER = "<iframe", "application/vnd.jupyter.widget-view+json"
PATTERN = f"{''.join(sys.argv[1:2])}*.ipynb"


def shrunk(png):
    image, packed = Image.open(io.BytesIO(base64.b64decode(png))).convert("RGB"), io.BytesIO()
    image.quantize(128, Image.Quantize.FASTOCTREE).save(packed, "png", optimize=True)
    return base64.b64encode(packed.getvalue()).decode()


def stored(data):
    if SLIDER in data or PLAYER in data.get("text/html", ""):
        return {
            "text/plain": f"Run this cell to get the {'slider' if SLIDER in data else 'player'}."
        }
    return data | ({"image/png": shrunk(data["image/png"])} if "image/png" in data else {})


for path in sorted((Path(__file__).parents[1] / "notebooks").glob(PATTERN)):
    client = NotebookClient(nbformat.read(path, 4), record_timing=False, timeout=120)
    notebook = client.execute()
    notebook.metadata = {
        "kernelspec": notebook.metadata.kernelspec,
        "language_info": {"name": "python"},
    }
    for cell in notebook.cells:
        if cell.cell_type == "code":  # a progress bar leaves an empty display behind
            cell.outputs = [each for each in cell.outputs if each.get("data") != {"text/html": ""}]
        for output in cell.get("outputs", []):
            if "data" in output:
                output.data = nbformat.from_dict(stored(output.data))
    nbformat.write(notebook, path)
    print(f"{path.name}: {path.stat().st_size // 1000} kB")
