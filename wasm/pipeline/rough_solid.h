#pragma once

#include "geometry/mesh.h"
#include "geometry/progress.h"
#include "scan/scan.h"

namespace alphasolid {

/// The solid of a few of the points, in the scan's own coordinates: something to look at while a
/// large scan is cleaned. It has no triangles if those few give no surface.
Mesh rough_solid(const Scan& scan, Progress& progress);

}  // namespace alphasolid
