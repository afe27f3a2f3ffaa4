"""Run as the packaged Python starts, to forget the settings that other programs have made for the whole computer.

PostGIS, for one, sets PROJ_LIB to its own database, which the PROJ that is carried here cannot read.
"""

import os

_OTHER_PROGRAMS = ("PROJ_", "GDAL_", "OGR_", "CPL_", "GEOTIFF_", "QT_PLUGIN_PATH", "QT_QPA_PLATFORM_PLUGIN_PATH")

for _name in [name for name in os.environ if name.startswith(_OTHER_PROGRAMS)]:
    del os.environ[_name]
