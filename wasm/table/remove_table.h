#pragma once

#include <span>
#include <vector>

#include "geometry/mesh.h"
#include "table/find_table.h"

namespace alphasolid {

/// Flags the points of the table, of all below and beside it, and of the crumbs and bumps on it.
Flags table_points(std::span<const Vec3> points, const Table& table);

/// Points of the ground under what stands on it, which close that there. `seen` are the table's own
/// points. Where `object` has been scanned from below too, there are none.
std::vector<Vec3> footprint(std::span<const Vec3> object, std::span<const Vec3> seen,
                            const Table& table);

}  // namespace alphasolid
