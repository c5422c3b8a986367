#include "geometry/points/tangent_plane.h"

#include <Eigen/Eigenvalues>

#include "geometry/numerics/statistics.h"
#include "geometry/parallel.h"

namespace alphasolid {
namespace {

/// In radii. Half a disc has its centre 0.42 from the middle of its straight side.
constexpr double kBorderShift = 0.3;

TangentPlane plane_of(const Vec3& place, std::span<const Vec3> points,
                      const std::vector<Neighbour>& near) {
  Vec3 mean = Vec3::Zero();
  Mat3 moments = Mat3::Zero();
  for (const Neighbour& neighbour : near) {
    const Vec3 offset = points[neighbour.index] - place;
    mean += offset / count(near);
    moments.noalias() += offset * offset.transpose() / count(near);
  }
  Eigen::SelfAdjointEigenSolver<Mat3> solver;
  solver.computeDirect(moments - mean * mean.transpose());
  const Vec3 normal = solver.eigenvectors().col(0);
  const double radius = std::sqrt(near.back().squared_distance);
  return {normal, radius, std::sqrt(std::max(solver.eigenvalues()[0], 0.0)), -mean.dot(normal),
          mean.cross(normal).norm() > kBorderShift * radius};
}

}  // namespace

std::vector<TangentPlane> tangent_planes(std::span<const Vec3> places, std::span<const Vec3> points,
                                         const PointTree& tree) {
  std::vector<TangentPlane> planes(places.size());
  parallel_ranges(count(places), 512, [&](int begin, int end) {
    std::vector<Neighbour> near;
    for (int i = begin; i < end; ++i) {
      tree.nearest(places[i], TangentPlane::kNeighbours, near);
      planes[i] = plane_of(places[i], points, near);
    }
  });
  return planes;
}

double median_of(const std::vector<TangentPlane>& planes, double TangentPlane::*figure) {
  std::vector<double> values;
  values.reserve(planes.size());
  for (const TangentPlane& plane : planes) values.push_back(plane.*figure);
  return median(std::move(values));
}

}  // namespace alphasolid
