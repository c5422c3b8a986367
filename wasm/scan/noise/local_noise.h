#pragma once

#include <span>

#include "scan/noise/roughness.h"

namespace alphasolid {

/// Measures how thick the cloud is from place to place: shiny patches, depth that worsens with
/// range, and views that lie over each other out of register. Edges and fine detail are not noise,
/// and nor are the two sides of a thin wall. It is nowhere less than the scan's `overall` noise.
/// A range image's depth may come in steps along z, which count as noise if `stepped` allows it.
NoiseField measure_local_noise(std::span<const Vec3> points, const PointTree& tree,
                               const Roughness& overall, bool stepped);

}  // namespace alphasolid
