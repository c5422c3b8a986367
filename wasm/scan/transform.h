#pragma once

#include "scan/scan.h"

namespace alphasolid {

/// Multiplies every length, about the origin.
inline void scale_scan(Scan& scan, double factor) {
  for (Vec3& point : scan.points) point *= factor;
  for (View& view : scan.views) {
    view.pose.translation() *= factor;
    if (view.sensor) *view.sensor *= factor;
  }
}

/// Moves one of the scan's views with its points, their normals and its sensor.
inline void move_view(Scan& scan, View& view, const Eigen::Isometry3d& motion) {
  const Eigen::Matrix3f turn = motion.linear().cast<float>();
  for (std::size_t point = view.begin; point < view.end; ++point) {
    scan.points[point] = motion * scan.points[point];
    if (!scan.normals.empty()) scan.normals[point] = turn * scan.normals[point];
  }
  view.pose = motion * view.pose;
  if (view.sensor) view.sensor = motion * *view.sensor;
}

}  // namespace alphasolid
