import shutil
import subprocess
import sys

import pytest
from PIL import Image

from tests.support import ROOT


@pytest.mark.skipif(not shutil.which("chromium"), reason="chromium is not on the PATH")
def test_the_readmes_picture_can_be_regenerated(tmp_path):
    docs, path = ROOT / "docs", tmp_path / "picture.png"
    subprocess.run([sys.executable, docs / "picture.py", path], check=True, capture_output=True)
    with Image.open(path) as new, Image.open(docs / "picture.png") as kept:
        assert new.size == pytest.approx(kept.size, rel=0.1)  # fonts differ between machines
