"""Elevation files, compared with what GDAL reads in them.

A site without an elevation takes the ground's, so one site in each cell shows all the heights.
"""

import json
import subprocess
import sys
import zipfile

import numpy
import pytest
import rasterio
import rasterio.shutil
import rasterio.transform
import rasterio.warp
from rasterio import Affine
from rasterio.crs import CRS

import routecover

ROWS, COLUMNS = 21, 37
DEGREES = Affine(1 / 1200, 0, 6.2, 0, -1 / 1800, 43.8)
TURNED = Affine(0.0008, 0.0002, 6.2, 0.0003, -0.0005, 43.8)
METRES = Affine(30, 0, 300_000, 0, -30, 4_850_000)
TILED = {"tiled": True, "blockxsize": 16, "blockysize": 16}
FOOT = 0.3048


def rough(dtype="float32", shape=(ROWS, COLUMNS)):
    heights = numpy.random.default_rng(5).uniform(-20, 100, shape)
    return (heights + (20 if dtype.startswith("u") else 0)).astype(dtype)


def write(path, heights=None, edit=None, scaled=False, **profile):
    heights = rough(profile.get("dtype", "float32")) if heights is None else heights
    rows, columns = heights.shape
    usual = {"driver": "GTiff", "count": 1, "crs": "EPSG:4326", "transform": DEGREES}
    profile = usual | {"width": columns, "height": rows, "dtype": heights.dtype} | profile
    with rasterio.open(path, "w", **profile) as file:
        if scaled:
            file.scales, file.offsets = [0.25], [1000]
        file.write(heights, 1)
        if edit:
            edit(file)
    return path


def run(folder, points, *arguments):
    sites, route, output = folder / "sites.csv", folder / "route.geojson", folder / "out.json"
    lines = [f"s{index},{x:.12f},{y:.12f}" for index, (x, y) in enumerate(points)]
    sites.write_text("\n".join(["id,lon,lat", *lines]))
    line = [[x, y, 20_000] for x, y in (points[0], points[-1])]
    route.write_text(json.dumps({"type": "LineString", "coordinates": line}))
    command = [sys.executable, "-m", "routecover", "convert", route, "--sites", sites, "-o", output]
    command += ["--glide-ratio", "1", "--terrain", *arguments]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def ours(folder, points, *arguments):
    result = run(folder, points, *arguments)
    assert result.returncode == 0, result.stderr
    sites = json.loads((folder / "out.json").read_text())["sites"]
    found = {site["id"]: site["elevation"] for site in sites}
    return [found.get(f"s{index}", numpy.nan) for index in range(len(points))]


def gdals(path, step=1):
    """A point in each cell, in degrees, and the height that GDAL's posts give it."""
    with rasterio.open(path) as file:
        posts = file.read(1, masked=True).astype(float).filled(numpy.nan)
        posts = posts * file.scales[0] + file.offsets[0]
        row, column = numpy.mgrid[: file.height - 1 : step, : file.width - 1 : step].reshape(2, -1)
        x, y = rasterio.transform.xy(file.transform, row + 0.6, column + 0.3)
        points = list(zip(*rasterio.warp.transform(file.crs, "EPSG:4326", x, y), strict=True))
    along = [0.7 * posts[at, column] + 0.3 * posts[at, column + 1] for at in (row, row + 1)]
    return points, 0.4 * along[0] + 0.6 * along[1]


def compare(path, *arguments, unit=1.0, tolerance=1e-3, step=1, given=None):
    points, heights = gdals(path, step)
    assert numpy.isfinite(heights).any()
    found = ours(path.parent, points, given or path, *arguments)
    numpy.testing.assert_allclose(found, heights * unit, rtol=0, atol=tolerance)
    return heights


def refusal(path, *arguments):
    result = run(path.parent, [(6.21, 43.795), (6.22, 43.795)], path, *arguments)
    assert result.returncode == 2, result.stderr
    return result.stderr


@pytest.fixture
def tif(tmp_path):
    return tmp_path / "terrain.tif"


@pytest.mark.parametrize("layout", [{"blockysize": 4}, TILED], ids=["strips", "tiles"])
@pytest.mark.parametrize("order", ["little", "big"])
@pytest.mark.parametrize(
    ("compress", "dtype", "predictor"),
    [
        ("none", "int16", 1),
        ("packbits", "float32", 1),
        ("deflate", "int16", 2),
        ("deflate", "float32", 3),
        ("lzw", "int32", 2),
        ("lzw", "float32", 2),
        ("zstd", "uint16", 2),
        ("zstd", "float64", 3),
    ],
)
def test_encodings(tif, compress, dtype, predictor, order, layout):
    options = {"compress": compress, "predictor": predictor, "endianness": order}
    compare(write(tif, dtype=dtype, **options, **layout))


@pytest.mark.parametrize("dtype", ["int8", "uint8", "uint32", "int64", "uint64", "float64"])
def test_types(tif, dtype):
    compare(write(tif, dtype=dtype), "--terrain-unit", "m")


@pytest.mark.parametrize(
    "options",
    [
        {"bigtiff": "yes"},
        {"bigtiff": "yes", "endianness": "big", "compress": "lzw", **TILED},
        {"nbits": 16},
        {"photometric": "miniswhite", "dtype": "uint16"},
        {"geotiff_version": "1.1"},
        {"transform": TURNED},
        {"transform": Affine(0.001, 0, 6.2, 0, 0.001, 43.8)},
        {"transform": Affine(0.001, 0, 180.2, 0, -0.001, 43.8)},
        {"profile": "baseline"},
    ],
    ids=str,
)
def test_other_options(tif, options):
    compare(write(tif, **options))


@pytest.mark.parametrize("transform", [DEGREES, TURNED])
def test_posts_that_are_points(tif, transform):
    compare(write(tif, transform=transform, edit=lambda f: f.update_tags(AREA_OR_POINT="Point")))


def test_a_world_file(tif):
    write(tif, profile="baseline", tfw="yes")
    points, heights = gdals(tif)
    tif.with_suffix(".tif.aux.xml").unlink()
    assert "--terrain-crs EPSG:4326" in refusal(tif)
    found = ours(tif.parent, points, tif, "--terrain-crs", "EPSG:4326")
    numpy.testing.assert_allclose(found, heights, atol=1e-3)


@pytest.mark.parametrize(
    ("dtype", "mark"),
    [
        ("int16", -32768),
        ("int16", 32767),
        ("uint16", 65535),
        ("int32", -9999),
        ("float32", numpy.nan),
        ("float32", -3.4028234663852886e38),
        ("float64", -999),
    ],
)
def test_no_data_with_or_without_a_tag(tif, dtype, mark):
    heights = rough(dtype)
    heights[3:6, 14:19] = mark
    points, expected = gdals(write(tif, heights, nodata=mark))
    assert numpy.isnan(expected).sum() == 4 * 6
    for nodata in (mark, None):
        found = ours(tif.parent, points, write(tif, heights, nodata=nodata))
        numpy.testing.assert_allclose(found, expected, atol=1e-3)


@pytest.mark.parametrize("nodata", [None, 0, 7.25])
def test_sparse_tiles(tif, nodata):
    heights = rough()
    heights[:16, 16:32] = nodata or 0
    write(tif, heights, nodata=nodata, sparse_ok=True, **TILED)
    with rasterio.open(tif) as file:
        assert file.get_tag_item("BLOCK_OFFSET_1_0", "TIFF", bidx=1) is None
    assert numpy.isnan(compare(tif)).any() == (nodata is not None)


@pytest.mark.parametrize("layout", [{"endianness": "big"}, {"bigtiff": "yes", **TILED}], ids=str)
@pytest.mark.parametrize("is_internal", [True, False])
def test_masks_and_overviews(tif, is_internal, layout):
    def edit(file):
        file.write_mask(rough()[::-1] > -15)
        file.build_overviews([2, 4])

    with rasterio.Env(GDAL_TIFF_INTERNAL_MASK=is_internal):
        write(tif, edit=edit, **layout)
    assert numpy.isnan(compare(tif)).any()


@pytest.mark.parametrize("interleave", ["pixel", "band"])
def test_a_band_of_opacity(tif, interleave):
    def edit(file):
        file.write(numpy.where(rough()[::-1] > -15, 65535, 0).astype("uint16"), 2)

    write(tif, dtype="uint16", count=2, alpha="yes", interleave=interleave, edit=edit, **TILED)
    assert numpy.isnan(compare(tif)).any()


def test_a_cloud_optimised_file(tif):
    plain = write(tif.with_name("plain.tif"), rough(shape=(700, 600)))
    rasterio.shutil.copy(plain, tif, driver="COG", compress="deflate", predictor="yes")
    compare(tif, step=17)


@pytest.mark.parametrize("crs", ["EPSG:4326", "EPSG:4326+3855"])
@pytest.mark.parametrize("profile", ["gdalgeotiff", "geotiff"])
def test_scale_and_offset(tif, profile, crs):
    assert compare(write(tif, dtype="int16", scaled=True, profile=profile, crs=crs)).min() > 990


def test_heights_in_feet(tif):
    def edit(file):
        file.units = ["ft"]

    compare(write(tif, edit=edit), unit=FOOT)
    compare(write(tif, crs="EPSG:32632+6360", transform=METRES), unit=FOOT, tolerance=0.05)
    in_feet = CRS.from_proj4("+proj=utm +zone=32 +datum=WGS84 +units=ft")
    write(tif, crs=in_feet, transform=Affine(100, 0, 1e6, 0, -100, 16e6))
    assert "--terrain-unit ft" in refusal(tif)
    compare(tif, "--terrain-unit", "ft", unit=FOOT, tolerance=0.05)


@pytest.mark.parametrize("flavor", ["standard", "esri_pe"])
@pytest.mark.parametrize(
    "crs",
    [
        "EPSG:32632",
        "EPSG:2154",
        "EPSG:3035",
        "EPSG:3857",
        "EPSG:4258",
        "+proj=utm +zone=31 +ellps=GRS80",
        "+proj=tmerc +lon_0=5 +lat_0=40 +k=0.999 +x_0=7000 +y_0=-300 +datum=WGS84 +units=us-ft",
        "+proj=lcc +lat_1=43 +lat_2=47 +lat_0=45 +lon_0=4 +x_0=1000 +y_0=2000 +datum=WGS84",
        "+proj=lcc +lat_1=44 +lat_0=44 +lon_0=4 +k_0=0.9998 +datum=WGS84",
        "+proj=aea +lat_1=40 +lat_2=50 +lat_0=30 +lon_0=10 +datum=WGS84",
        "+proj=laea +lat_0=45 +lon_0=8 +datum=WGS84",
        "+proj=aeqd +lat_0=44 +lon_0=6 +datum=WGS84",
        "+proj=merc +lat_ts=40 +lon_0=2 +datum=WGS84",
        "+proj=sterea +lat_0=44 +lon_0=5 +k=0.9999 +datum=WGS84",
        "+proj=stere +lat_0=90 +lat_ts=70 +lon_0=-10 +datum=WGS84",
        "+proj=cass +lat_0=44 +lon_0=6 +datum=WGS84",
        "+proj=poly +lat_0=44 +lon_0=6 +datum=WGS84",
        "+proj=somerc +lat_0=45 +lon_0=7 +x_0=600000 +datum=WGS84",
        "+proj=omerc +lat_0=44 +lonc=6 +alpha=30 +gamma=25 +k=0.999 +no_uoff +datum=WGS84",
    ],
)
def test_coordinate_systems(tif, crs, flavor):
    (x,), (y,) = rasterio.warp.transform("EPSG:4326", crs, [6.2], [43.8])
    transform = DEGREES if CRS.from_user_input(crs).is_geographic else Affine(90, 0, x, 0, -90, y)
    write(tif, crs=crs, transform=transform, geotiff_keys_flavor=flavor)
    compare(tif, "--terrain-unit", "m", tolerance=0.05, step=3)


def test_a_datum_by_its_parameters(tif):
    crs = "+proj=longlat +ellps=intl +towgs84=-87,-98,-121"
    compare(write(tif, crs=crs), tolerance=0.05)


def test_a_projected_model_of_400_km(tif):
    transform = Affine(10_000, 0, 250_000, 0, -20_000, 5_000_000)
    write(tif, crs="EPSG:32632", transform=transform)
    compare(tif, tolerance=1e-3)


@pytest.mark.parametrize(("crs", "transform"), [("EPSG:4326", DEGREES), ("EPSG:32632", METRES)])
def test_ascii_grids(tmp_path, crs, transform):
    heights = rough()
    heights[4, 5] = -77
    options = {"driver": "AAIGrid", "crs": crs, "transform": transform, "nodata": -77}
    grid = write(tmp_path / "terrain.asc", heights, **options)
    assert numpy.isnan(compare(grid, tolerance=0.05)).sum() == 4


@pytest.mark.parametrize("name", ["N43E006", "S09W078"])
def test_srtm_tiles(tmp_path, name):
    tile, archive = tmp_path / f"{name}.hgt", tmp_path / "tile.zip"
    heights = rough("int16", (1201, 1201))
    heights[:100, :100] = -32768
    heights.astype(">i2").tofile(tile)
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as packed:
        packed.write(tile, tile.name)
    for given in (tile, archive):
        assert numpy.isnan(compare(tile, step=63, given=given)).sum() == 4


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"compress": "lerc"}, "compression LERC"),
        ({"compress": "jpeg", "dtype": "uint8"}, "compression JPEG"),
        ({"dtype": "uint16", "nbits": 12}, "12 bits"),
        ({"dtype": "complex64"}, "complex numbers"),
        ({"dtype": "uint8", "count": 3, "photometric": "rgb"}, "picture in RGB"),
        ({"dtype": "uint8"}, "shaded relief"),
        ({"count": 2}, "2 bands"),
        ({"crs": "EPSG:4979"}, "above the ellipsoid"),
        ({"crs": "EPSG:6319"}, "above the ellipsoid"),
        ({"crs": "EPSG:4326+5715"}, "depths"),
        ({"crs": None}, "--terrain-crs"),
        ({"crs": "EPSG:32632"}, "looks like degrees"),
        ({"transform": METRES}, "no longitude and latitude"),
        ({"crs": "+proj=robin +datum=WGS84", "transform": METRES}, "--terrain-crs"),
    ],
    ids=str,
)
def test_what_cannot_be_read_is_refused_by_name(tif, options, words):
    assert words in refusal(write(tif, **options))


def test_the_keywords_take_paths_and_lengths(tif):
    write(tif, numpy.full((ROWS, COLUMNS), 100, "int16"))
    ours(tif.parent, [(6.21, 43.795), (6.22, 43.795)], tif)
    files = tif.with_name("route.geojson"), tif.with_name("sites.csv")
    keywords = {"glide_ratio": 10, "altitude": 400, "terrain": [tif]}
    assert routecover.solve(*files, **keywords).cost == 1
    assert routecover.solve(*files, **keywords, clearance="245m").cost == 2
