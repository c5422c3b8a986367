#pragma once

#include <span>
#include <vector>

#include "scan/clean.h"

namespace alphasolid {

/// For each sample, the side that the file says is outside: towards its view's sensor, or else
/// along its normal. `sources` are the samples' points in the scan. Empty if the file says
/// nothing, or if its normals do not agree with their neighbours on a side.
std::vector<Vec3> stated_facing(const Scan& scan, std::span<const int> sources,
                                const Samples& samples);

}  // namespace alphasolid
