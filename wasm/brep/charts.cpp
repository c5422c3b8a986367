#include "brep/charts.h"

#include <algorithm>
#include <queue>
#include <utility>

namespace alphasolid::brep {
namespace {

/// Between a normal and the axis. It lets an eighth of a sphere be one face.
const double kSteepest = std::cos(radians(57));

int farthest(const std::vector<double>& distances) {
  return static_cast<int>(std::max_element(distances.begin(), distances.end()) - distances.begin());
}

}  // namespace

Atlas::Atlas(const DenseMesh& dense)
    : dense_(dense), charts_{dense.mesh.faces()}, chart_of_(charts_[0].size()) {
  for (const FaceId face : charts_[0]) {
    place_.push_back(face);
    normals_.push_back(dense.normal(face));
    centres_.push_back(dense.centre(face));
  }
  regroup(0, Flags(place_.size()));
}

/// Makes a chart of each connected part of each side.
void Atlas::regroup(int index, const Flags& sides) {
  const HalfEdgeMesh& mesh = dense_.mesh;
  Flags taken(sides.size());
  std::vector<Chart> parts;
  for (const FaceId seed : charts_[index]) {
    if (std::exchange(taken[place_[seed]], 1) != 0) continue;
    Chart& part = parts.emplace_back(1, seed);
    for (int k = 0; k < count(part); ++k) {
      for (int j = 0; j < 3; ++j) {
        const HalfEdgeId side = side_of(part[k], j);
        if (mesh.sharp(side) || chart_across(side) != index) continue;
        const FaceId other = face_of(mesh.twin(side));
        if (sides[place_[other]] == sides[place_[seed]] &&
            std::exchange(taken[place_[other]], 1) == 0)
          part.push_back(other);
      }
    }
  }
  for (int p = 0; p < count(parts); ++p) {
    for (int k = 0; k < count(parts[p]); ++k) {
      chart_of_[parts[p][k]] = p == 0 ? index : size();
      place_[parts[p][k]] = k;
    }
    (p == 0 ? charts_[index] : charts_.emplace_back()) = std::move(parts[p]);
  }
}

std::vector<Sample> Atlas::samples(int index, bool overlap) const {
  constexpr double kOverlapWeight = 0.05;
  const HalfEdgeMesh& mesh = dense_.mesh;
  std::vector<std::tuple<int, bool, HalfEdgeId>> corners;
  for (const FaceId face : charts_[index]) {
    for (int k = 0; k < 3; ++k) {
      const HalfEdgeId side = side_of(face, k);
      corners.emplace_back(mesh.from(side), false, side);
      if (overlap && !mesh.sharp(side) && chart_across(side) != index)
        corners.emplace_back(mesh.opposite(mesh.twin(side)), true, previous(mesh.twin(side)));
    }
  }
  std::sort(corners.begin(), corners.end());
  std::vector<Sample> found;
  for (int k = 0; k < count(corners); ++k) {
    const auto [vertex, outside, corner] = corners[k];
    if (k == 0 || vertex != std::get<0>(corners[k - 1]))
      found.push_back(
          {mesh.point(VertexId(vertex)), dense_.normals[corner], outside ? kOverlapWeight : 1});
  }
  return found;
}

/// Approaches the centre of the normals' smallest cone (Bădoiu and Clarkson 2003).
Vec3 Atlas::axis(int index) const {
  constexpr int kFirstStep = 6, kLastStep = 24;
  const Chart& chart = charts_[index];
  Vec3 axis = Vec3::Zero();
  for (const FaceId face : chart) axis += dense_.area(face) * normals_[face];
  for (int step = kFirstStep; step < kLastStep; ++step) {
    const auto is_steeper = [&](FaceId a, FaceId b) {
      return normals_[a].dot(axis) < normals_[b].dot(axis);
    };
    const Vec3& steepest = normals_[*std::min_element(chart.begin(), chart.end(), is_steeper)];
    axis = axis.normalized() + (steepest - axis.normalized()) / step;
  }
  return axis.normalized();
}

bool Atlas::is_graph(int index) const {
  Vec3 sum = Vec3::Zero();
  for (const FaceId face : charts_[index]) sum += normals_[face];
  if (sum.norm() < kSteepest * count(charts_[index])) return false;  // No axis could do.
  const Vec3 up = axis(index);
  return std::all_of(charts_[index].begin(), charts_[index].end(),
                     [&](FaceId face) { return normals_[face].dot(up) > kSteepest; });
}

/// The middle one of the sharp edges that have the chart on both sides.
std::optional<HalfEdgeId> Atlas::inner_crease(int index) const {
  std::vector<HalfEdgeId> inner;
  for (const FaceId face : charts_[index])
    for (int k = 0; k < 3; ++k)
      if (const HalfEdgeId side = side_of(face, k);
          dense_.mesh.sharp(side) && chart_across(side) == index)
        inner.push_back(side);
  if (inner.empty()) return {};
  return inner[inner.size() / 2];
}

bool Atlas::is_simple(int index) const {
  std::vector<int> outline;
  for (const FaceId face : charts_[index])
    for (int k = 0; k < 3; ++k)
      if (chart_across(side_of(face, k)) != index)
        outline.push_back(dense_.mesh.from(side_of(face, k)));
  std::sort(outline.begin(), outline.end());
  return std::adjacent_find(outline.begin(), outline.end()) == outline.end() &&
         !inner_crease(index);
}

/// Within the chart, where a turn of one radian counts as `turn_length`.
std::vector<double> Atlas::distances_from(FaceId seed, int index, double turn_length) const {
  const HalfEdgeMesh& mesh = dense_.mesh;
  std::vector<double> distances(charts_[index].size(), std::numeric_limits<double>::max());
  std::priority_queue<std::pair<double, int>, std::vector<std::pair<double, int>>, std::greater<>>
      queue;
  for (queue.emplace(distances[place_[seed]] = 0, seed); !queue.empty();) {
    const auto [distance, face] = queue.top();
    queue.pop();
    for (int k = 0; k < 3 && distance == distances[place_[face]]; ++k) {
      const HalfEdgeId side = side_of(FaceId(face), k);
      if (mesh.sharp(side) || chart_across(side) != index) continue;
      const FaceId other = face_of(mesh.twin(side));
      const double reached =
          distance +
          std::sqrt((centres_[other] - centres_[face]).squaredNorm() +
                    square(turn_length) * (normals_[other] - normals_[face]).squaredNorm());
      if (reached < distances[place_[other]])
        queue.emplace(distances[place_[other]] = reached, other);
    }
  }
  return distances;
}

bool Atlas::split(int index) {
  constexpr double kTurnLength = 1;  // In the chart's own sizes.
  constexpr int kSmoothingSweeps = 6;
  const HalfEdgeMesh& mesh = dense_.mesh;
  const Chart& chart = charts_[index];
  if (chart.size() == 1) return false;
  Box box;
  for (const FaceId face : chart) box.extend(centres_[face]);
  const double turn_length = kTurnLength * box.diagonal().norm();

  const std::optional<HalfEdgeId> crease = is_graph(index) ? inner_crease(index) : std::nullopt;
  const FaceId first =
      crease ? face_of(*crease) : chart[farthest(distances_from(chart[0], index, turn_length))];
  const std::vector<double> to_first = distances_from(first, index, turn_length);
  const FaceId second = crease ? face_of(mesh.twin(*crease)) : chart[farthest(to_first)];
  std::vector<double> lead = distances_from(second, index, turn_length);
  for (int k = 0; k < count(lead); ++k) lead[k] -= to_first[k];

  // Paths over triangles zigzag, and so would the cut. Its two ends stay on their sides.
  for (int sweep = 0; sweep < kSmoothingSweeps; ++sweep) {
    for (const FaceId face : chart) {
      double sum = 0;
      for (int k = 0; k < 3; ++k) {
        const HalfEdgeId side = side_of(face, k);
        sum += lead[place_[mesh.sharp(side) || chart_across(side) != index
                               ? face
                               : face_of(mesh.twin(side))]];
      }
      if (face != first && face != second) lead[place_[face]] = sum / 3;
    }
  }
  Flags sides(chart.size());
  for (int k = 0; k < count(sides); ++k) sides[k] = lead[k] > 0;
  const int before = size();
  regroup(index, sides);
  return size() > before;
}

std::optional<Plane> plane_of(const Atlas& atlas, int index, double tolerance) {
  constexpr double kRms = 0.15, kWorst = 0.7;  // In tolerances.
  const double least_flatness = std::cos(radians(5));
  const DenseMesh& dense = atlas.dense();
  Plane plane{Vec3::Zero(), Vec3::Zero()};
  double area = 0;
  for (const FaceId face : atlas.chart(index)) {
    area += dense.area(face);
    plane.origin += dense.area(face) * dense.centre(face);
    plane.normal += area_normal(dense.mesh.corners(face)) / 2;
  }
  if (plane.normal.norm() <= least_flatness * area) return {};
  plane = {plane.origin / area, plane.normal.normalized()};

  // That normal depends on the outline alone. A least-squares tilt brings in the inside.
  const Vec3 u = plane.normal.unitOrthogonal(), v = plane.normal.cross(u);
  Eigen::Matrix2d spread = Eigen::Matrix2d::Zero();
  Vec2 rise = Vec2::Zero();
  for (const FaceId face : atlas.chart(index)) {
    for (const Vec3& corner : dense.mesh.corners(face)) {
      const Vec3 offset = corner - plane.origin;
      const Vec2 flat(u.dot(offset), v.dot(offset));
      spread += dense.area(face) * flat * flat.transpose();
      rise += dense.area(face) * flat * plane.normal.dot(offset);
    }
  }
  const Vec2 tilt = spread.inverse() * rise;
  plane.normal = (plane.normal - tilt.x() * u - tilt.y() * v).normalized();

  double squares = 0;
  for (const FaceId face : atlas.chart(index)) {
    for (const Vec3& corner : dense.mesh.corners(face)) {
      const double height = plane.normal.dot(corner - plane.origin);
      if (!(std::abs(height) <= kWorst * tolerance)) return {};
      squares += dense.area(face) / 3 * square(height);
    }
  }
  if (squares > area * square(kRms * tolerance)) return {};
  return plane;
}

}  // namespace alphasolid::brep
