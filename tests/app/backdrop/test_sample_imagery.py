import numpy as np

from app.backdrop.frames import Frame
from app.backdrop.imagery import Imagery, picture_of
from geocoder.gis.files import GisFiles
from geocoder.gis.reading import read_gis
from resources.sample.county import write_sample
from resources.sample.imagery import write_imagery


def test_the_samples_roads_are_paved_where_its_gis_has_them(tmp_path):
    path = write_sample(tmp_path, townships=1, faults=False).gis
    gis = read_gis(GisFiles(gis=(path,)))
    x, y = gis.centerlines.position(np.arange(len(gis.segments)), 0.5)
    frame = Frame(gis.ground, x.min() - 20, y.max() + 20, 2.0, 1550, 1550)
    pixels = np.asarray(picture_of([Imagery(write_imagery(tmp_path, path))], frame).image, float)

    def greenness(away):
        rows, columns = (np.array([frame.north - y - away, x + away - frame.west]) // 2).astype(int)
        _, green, blue, _ = pixels[rows, columns].T
        return np.median(green - blue)

    assert greenness(0) < 10 < 30 < greenness(16)
