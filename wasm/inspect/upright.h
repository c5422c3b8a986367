#pragma once

#include <optional>

#include "scan/scan.h"

namespace alphasolid::inspect {

/// Which way was up when the scan was taken, if its points tell: by the table that it stands on, by
/// a depth camera's coordinates, or by the one side of an object that was not seen.
std::optional<Vec3> upward_direction(const Scan& scan);

}  // namespace alphasolid::inspect
