#pragma once

#include <span>

#include "implicit/contour.h"

namespace alphasolid {

/// Removes up to `handles` tiny handles near `places`, where the zero set bridges a crevice or
/// pierces a wall. A piece of the mesh at most `reach` in radius gives way to a lid on each of its
/// rims. The lids are the only triangles that are not on the zero set. The mesh never crosses
/// itself.
Contour plug_handles(Contour contour, std::span<const Vec3> places, int handles, double reach);

}  // namespace alphasolid
