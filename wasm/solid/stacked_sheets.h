#pragma once

#include <vector>

#include "scan/clean.h"

namespace alphasolid {

/// The samples, sheet by sheet, if they form separate sheets of which some lie close over others,
/// as leaves do. Otherwise nothing. One triangulation would join a sheet's rim to the next sheet.
std::vector<Samples> stacked_sheets(const Samples& samples);

}  // namespace alphasolid
