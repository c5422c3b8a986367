#pragma once

#include <optional>
#include <string_view>

namespace alphasolid {

/// What a coordinate reference system says of its units.
struct Crs {
  bool degrees = false;              // Whether x and y are longitude and latitude.
  std::optional<double> horizontal;  // In metres.
  std::optional<double> vertical;
  int code = 0;  // In the EPSG registry, if that is all that was given.
};

/// From well-known text of either version (OGC 01-009, ISO 19162).
Crs crs_of_wkt(std::string_view text);

/// From a GeoKeyDirectoryTag (OGC GeoTIFF 1.1).
Crs crs_of_geo_keys(std::string_view directory);

}  // namespace alphasolid
