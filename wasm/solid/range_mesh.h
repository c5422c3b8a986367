#pragma once

#include "solid/solid.h"

namespace alphasolid {

/// The sheets of a scan that has a viewpoint, triangulated as they appear from there. They face it,
/// and can have no handle and no crossing. No veil joins a sensor's foreground to its background,
/// but a height map is one sheet, walls included. With `close_small`, small holes are spanned.
Solid range_mesh(const CleanScan& scan, bool close_small);

}  // namespace alphasolid
