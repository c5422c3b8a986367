#pragma once

#include "scan/sampling/contours.h"
#include "scan/scan.h"

namespace alphasolid {

/// Points and outward normals on a smooth surface through the contours, about as dense across them
/// as along. Nearest neighbours cannot tell how to join sections that are farther apart than the
/// part is thick, but the order along each contour can.
Scan loft(const ContourStack& stack);

}  // namespace alphasolid
