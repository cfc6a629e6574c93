"""One table in every format, as the programs that people use write it."""

import gzip
import zipfile
from collections.abc import Callable
from pathlib import Path

import pandas
import polars
from geopandas import GeoDataFrame

Writer = Callable[[GeoDataFrame, Path], object]


def by_gdal(driver: str, **options: str) -> Writer:
    return lambda table, path: table.to_file(path, driver=driver, **options)


def zipped(driver: str, member: str) -> Writer:
    def write(table: GeoDataFrame, path: Path) -> None:
        folder = path.with_suffix(".parts")
        folder.mkdir()
        table.to_file(folder / member, driver=driver)
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
            for part in folder.iterdir():
                archive.write(part, part.name)

    return write


def gzipped_geojson(table: GeoDataFrame, path: Path) -> None:
    plain = path.with_suffix("")
    table.to_file(plain, driver="GeoJSON")
    path.write_bytes(gzip.compress(plain.read_bytes(), compresslevel=1))


def with_columns(table: GeoDataFrame) -> pandas.DataFrame:
    """The table with its coordinates in two columns."""
    x, y = ("lon", "lat") if table.crs.is_geographic else ("x", "y")
    plain = pandas.DataFrame(table.drop(columns="geometry"))
    return plain.assign(**{x: table.geometry.x, y: table.geometry.y})


def gpx(table: GeoDataFrame, path: Path) -> None:
    table.to_file(path, driver="GPX", GPX_USE_EXTENSIONS="YES")


# These say which system they are in.
WITH_SYSTEM: dict[str, Writer] = {
    "a.shp": by_gdal("ESRI Shapefile"),
    "a.zip": zipped("ESRI Shapefile", "a.shp"),
    "a.gpkg": by_gdal("GPKG"),
    "a.geojson": by_gdal("GeoJSON"),
    "b.geojson.gz": gzipped_geojson,
    "a.parquet": lambda table, path: table.to_parquet(path),
    "b.parquet": lambda table, path: table.to_parquet(path, geometry_encoding="geoarrow"),
}

# These are always in longitude and latitude.
IN_DEGREES: dict[str, Writer] = {
    "a.geojsonl": by_gdal("GeoJSONSeq"),
    "a.geojsons": by_gdal("GeoJSONSeq", RS="YES"),
    "a.kml": by_gdal("KML"),
    "a.kmz": zipped("KML", "doc.kml"),
    "a.gpx": gpx,
}

# These need --crs for any other system.
WITHOUT_SYSTEM: dict[str, Writer] = {
    "a.csv": lambda table, path: with_columns(table).to_csv(path, index=False),
    "wkt.csv": lambda table, path: table.to_csv(path),
    "a.csv.gz": lambda table, path: with_columns(table).to_csv(path),
    "a.xlsx": lambda table, path: with_columns(table).to_excel(path, index=False),
    "a.json": lambda table, path: with_columns(table).to_json(path, orient="records"),
    "b.json": lambda table, path: with_columns(table).to_json(path),
    "c.parquet": lambda table, path: with_columns(table).to_parquet(path),
    "d.parquet": lambda table, path: polars.from_pandas(with_columns(table)).write_parquet(path),
}

ALL = WITH_SYSTEM | IN_DEGREES | WITHOUT_SYSTEM
