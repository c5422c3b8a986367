#pragma once

#include <span>
#include <vector>

#include "geometry/search/point_tree.h"

namespace alphasolid {

/// The plane of a point's nearest neighbours, as in Hoppe et al. 1992.
struct TangentPlane {
  static constexpr int kNeighbours = 16;

  Vec3 normal;       // Of either sign.
  double radius;     // Of the neighbourhood.
  double roughness;  // The neighbours' standard deviation from the plane.
  double offset;     // Of the point from the plane, along the normal.
  bool at_border;    // Whether they all lie to one side.

  /// The side of the square that each point stands for.
  double spacing() const { return radius * std::sqrt(kPi / kNeighbours); }
};

/// For each of `places`, from the `points` that `tree` was made of.
std::vector<TangentPlane> tangent_planes(std::span<const Vec3> places, std::span<const Vec3> points,
                                         const PointTree& tree);

/// The median of one of their figures. There must be a plane.
double median_of(const std::vector<TangentPlane>& planes, double TangentPlane::*figure);

}  // namespace alphasolid
