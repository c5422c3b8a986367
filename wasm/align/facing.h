#pragma once

#include <optional>
#include <span>
#include <vector>

#include "align/surfels.h"

namespace alphasolid {

/// Turns a view's normals to the side that it was seen from, which without a sensor is taken to be
/// the side that bulges. If its `raw` points show that they are a range image, gives the direction
/// of their sensor.
std::optional<Vec3> face_sensor(std::vector<Surfel>& surfels, std::span<const Vec3> raw,
                                const std::optional<Vec3>& sensor);

}  // namespace alphasolid
