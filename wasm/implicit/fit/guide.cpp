#include "implicit/fit/guide.h"

#include <algorithm>

#include "geometry/error.h"
#include "geometry/numerics/statistics.h"
#include "geometry/parallel.h"

namespace alphasolid {

Guide::Guide(const Mesh& solid, double allowance, double edge_allowance)
    : solid_(solid),
      distance_to_(solid),
      on_rim_(solid.vertices.size()),
      offsets_(solid.vertices.size()),
      allowance_(allowance) {
  const HalfEdgeMesh linked(solid);
  ensure(linked.vertex_count() == count(solid.vertices), "a solid uses all of its vertices");
  for (const VertexId vertex : linked.vertices()) {
    on_rim_[vertex] = linked.on_boundary(vertex);
    Vec3 normal = Vec3::Zero();
    double area = 0;
    for (const HalfEdgeId h : linked.fan(vertex)) {
      normal += solid.area_normal(face_of(h));
      area += solid.area_normal(face_of(h)).norm() / 6;
    }
    sites_.points.push_back(solid.vertices[vertex]);
    sites_.normals.push_back(normal.normalized());
    sites_.values.push_back(0);
    sites_.areas.push_back(area);
    sites_.allowances.push_back(allowance);
  }
  typical_area_ = median(sites_.areas);
  widen_thin_parts();
  if (edge_allowance < allowance) sharpen_edges(linked, edge_allowance);
}

// A smooth surface rounds an edge, and rings beside it, by all the room that it is given. So it is
// given less there, which makes the cells small.
void Guide::sharpen_edges(const HalfEdgeMesh& linked, double allowance) {
  constexpr double kSteep = radians(50);
  for (const HalfEdgeId h : linked.edges()) {
    if (linked.on_boundary(h)) continue;
    const VertexId left = linked.opposite(h), right = linked.opposite(linked.twin(h));
    // The normals of whole fans, since single triangles of a noisy solid point anywhere.
    if (angle_between(sites_.normals[left], sites_.normals[right]) < kSteep) continue;
    for (const VertexId v : {linked.from(h), linked.to(h), left, right})
      if (offsets_[v] == 0) sites_.allowances[v] = allowance;
  }
}

double Guide::width_at(int vertex, double side, int& guess) const {
  constexpr double kFacing = -0.5, kClear = 0.8;
  const Vec3 &point = sites_.points[vertex], &normal = sites_.normals[vertex];
  double width = 1;
  for (const double length : {5 * allowance_, 2 * allowance_, 0.7 * allowance_}) {
    const auto [foot, distance] = distance_to_(point + side * length * normal, guess);
    guess = foot.triangle;
    if (normal_at(foot).dot(normal) < kFacing) {
      width = std::min(width, (foot.point - point).norm());
    } else if (side * distance > kClear * length) {
      break;
    }
  }
  return width;
}

// A wall or a slit that thins out to nothing frays into holes in any zero set, however small the
// cells. So a part of the tolerance goes on giving each a least width.
void Guide::widen_thin_parts() {
  constexpr double kLeastWidth = 1.3;  // In allowances.
  constexpr int kGrain = 1024;
  const double least = kLeastWidth * allowance_;
  sites_.widths.resize(offsets_.size());
  parallel_ranges(count(offsets_), kGrain, [&](int begin, int end) {
    for (int v = begin, guess = -1; v < end; ++v) {
      const double wall = width_at(v, -1, guess), slit = width_at(v, 1, guess);
      offsets_[v] = (std::min(slit, least) - std::min(wall, least)) / 2;
      sites_.widths[v] = std::max(std::min(wall, slit), least);
    }
  });
  for (int v = 0; v < count(offsets_); ++v) sites_.points[v] += offsets_[v] * sites_.normals[v];
}

Vec3 Guide::normal_at(const Foot& foot) const {
  const auto [a, b, c] = solid_.triangles[foot.triangle];
  return point_at({sites_.normals[a], sites_.normals[b], sites_.normals[c]}, foot.weights)
      .normalized();
}

bool Guide::is_on_rim(const Foot& foot) const {
  for (int k = 0; k < 3; ++k)
    if (foot.weights[k] > 0 && !on_rim_[solid_.triangles[foot.triangle][k]]) return false;
  return foot.weights.minCoeff() <= 0;
}

double Guide::leeway(const Foot& foot) const {
  constexpr double kSag = 0.25;  // Of a chord that cuts across a right-angled edge, at its worst.
  return allowance_ + kSag * box_of(solid_.corners(foot.triangle)).diagonal().norm();
}

void Guide::add_sites(std::span<const Target> targets) {
  constexpr double kSlack = 0.65;
  for (const Target& target : targets) {
    const auto [foot, distance] = distance_to_(target.point);
    // Only as far off the solid as it must be, or a bubble would form round the point.
    const double slack = std::min(kSlack * target.allowance, std::abs(distance));
    add_site({target.point + slack * (foot.point - target.point).normalized(), normal_at(foot)}, 0,
             typical_area_, target.allowance - slack, std::abs(distance) + allowance_);
  }
  added_.emplace(std::span(sites_.points).subspan(solid_.vertices.size()));
}

void Guide::add_sign_constraints(std::span<const Target> targets, const Mesh& surface,
                                 double emphasis) {
  constexpr double kSlack = 0.6, kStep = 0.3, kRadius = 0.6;  // In allowances.
  const SignedDistance distance_to_surface(surface);
  for (const Target& target : targets) {
    const auto [foot, distance] = distance_to_surface(target.point);
    const double side = std::copysign(1.0, distance), slack = kSlack * target.allowance;
    const Vec3 back = (foot.point - target.point).normalized();
    for (int step = 0; slack + (step - 1) * kStep * allowance_ < std::abs(distance); ++step) {
      const double depth = step * kStep * allowance_;
      const Vec3 place = target.point + (slack + depth) * back;
      add_site({place, -side * back}, -side * std::min(depth, kRadius * allowance_),
               emphasis * typical_area_, target.allowance - slack,
               std::abs(distance_to_(place).distance) + 2 * allowance_);
    }
  }
  added_.emplace(std::span(sites_.points).subspan(solid_.vertices.size()));
}

void Guide::add_site(const SurfacePoint& site, double value, double area, double allowance,
                     double reach) {
  sites_.points.push_back(site.position);
  sites_.normals.push_back(site.normal);
  sites_.values.push_back(value);
  sites_.areas.push_back(area);
  sites_.allowances.push_back(allowance);
  sites_.widths.push_back(1);
  added_reach_.push_back(reach);
}

double Guide::beyond_added_sites(const Vec3& point) const {
  constexpr int kNearest = 4;
  double beyond = 1;
  std::vector<Neighbour> near;
  if (added_) added_->nearest(point, kNearest, near);
  for (const auto& [squared_distance, index] : near)
    beyond = std::min(beyond, std::sqrt(squared_distance) - added_reach_[index]);
  return beyond;
}

// Beyond an open scan's rim the sign flips where the distance is not zero. There the sheet is
// continued along its tangent plane, to be trimmed later.
double Guide::distance(const Vec3& point, int& guess) const {
  const auto [foot, signed_distance] = distance_to_(point, guess);
  guess = foot.triangle;
  const auto [a, b, c] = solid_.triangles[foot.triangle];
  const double offset = foot.weights.dot(Vec3(offsets_[a], offsets_[b], offsets_[c]));
  return (is_on_rim(foot) ? normal_at(foot).dot(point - foot.point) : signed_distance) - offset;
}

std::vector<Polynomial> Guide::distances(const Tetrahedra& tetrahedra, std::span<const int> cells,
                                         int degree) {
  std::vector<const double*> wanted;
  std::vector<std::pair<Vec3, double*>> unknown;
  for (const int cell : cells) {
    for (const Exponents& exponents : exponents_of(degree)) {
      Node node = {-1, -1, -1, -1};
      for (int corner = 0, taken = 0; corner < 4; ++corner)
        for (int k = 0; k < exponents[corner]; ++k)
          node[taken++] = tetrahedra.cells()[cell].vertices[corner];
      std::sort(node.begin(), node.end());
      const auto [entry, is_new] = known_.try_emplace(node);
      if (is_new)
        unknown.emplace_back(tetrahedra.corners(cell) * regular_point(exponents), &entry->second);
      wanted.push_back(&entry->second);
    }
  }
  constexpr int kGrain = 64;
  parallel_ranges(count(unknown), kGrain, [&](int begin, int end) {
    for (int k = begin, guess = -1; k < end; ++k)
      *unknown[k].second = distance(unknown[k].first, guess);
  });

  std::vector<Polynomial> values(cells.size(), Polynomial(ordinate_count(degree)));
  auto next = wanted.begin();
  for (Polynomial& of_cell : values)
    for (double& value : of_cell) value = **next++;
  return values;
}

}  // namespace alphasolid
