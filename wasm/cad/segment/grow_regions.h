#pragma once

#include "cad/segment/segmentation.h"
#include "geometry/progress.h"

namespace alphasolid::cad {

/// Covers the free vertices with primitives, the flattest first. Each is fitted again as its region
/// grows, and changes its kind when another explains the region better. Besl and Jain 1988.
void grow_regions(Segmentation& segmentation, const Progress& progress);

}  // namespace alphasolid::cad
