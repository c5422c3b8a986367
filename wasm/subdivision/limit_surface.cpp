#include "subdivision/limit_surface.h"

#include "geometry/half_edge/sectors.h"
#include "geometry/parallel.h"

namespace alphasolid {
namespace {

/// The cosine between a corner's tangent plane and its faces, below which its two sharp edges are
/// too nearly in line to span that plane.
constexpr double kSpannedCorner = 0.7;

Mesh mesh_of(const LoopLevel& level, std::vector<Vec3> vertices) {
  Mesh mesh{std::move(vertices)};
  mesh.triangles.reserve(level.faces());
  for (int f = 0; f < level.faces(); ++f) mesh.triangles.push_back(level.triangle(f));
  return mesh;
}

/// Across a crease, on the side whose neighbours are `ring`: the paper's figure 4d.
Vec3 crossing_tangent(const SmallVector<Vec3>& ring, bool regular) {
  const int n = count(ring);
  if (regular) return 2 * (ring[1] + ring[2]) - ring[0] - ring[3];
  if (n <= 3) return n == 2 ? Vec3(ring[0] + ring[1]) : ring[1];
  const double theta = kPi / (n - 1);
  Vec3 tangent = -std::sin(theta) * (ring[0] + ring[n - 1]);
  for (int i = 1; i < n - 1; ++i)
    tangent += (2 - 2 * std::cos(theta)) * std::sin(i * theta) * ring[i];
  return tangent;
}

/// From the tangent masks of the paper's section 3.2.
Vec3 limit_normal(const HalfEdgeMesh& mesh, const SmallVector<HalfEdgeId>& sector, LoopKind kind) {
  SmallVector<Vec3> ring;
  for (const HalfEdgeId h : sector) ring.push_back(mesh.along(h));
  if (kind == LoopKind::kSmooth || kind == LoopKind::kDart) {
    Vec3 first = Vec3::Zero(), second = Vec3::Zero();
    for (int i = 0; i < count(ring); ++i) {
      first += std::cos(2 * kPi * i / count(ring)) * ring[i];
      second += std::sin(2 * kPi * i / count(ring)) * ring[i];
    }
    return first.cross(second).normalized();
  }
  ring.push_back(-mesh.along(previous(sector.back())));
  Vec3 spanned = (kind == LoopKind::kCorner
                      ? ring.front().cross(ring.back())
                      : (ring.front() - ring.back())
                            .cross(crossing_tangent(ring, kind == LoopKind::kRegularCrease)))
                     .normalized();
  if (kind == LoopKind::kRegularCrease) return spanned;
  const Vec3 mean = mean_normal(mesh, sector);
  return std::abs(spanned.dot(mean)) < kSpannedCorner
             ? mean
             : std::copysign(1.0, spanned.dot(mean)) * spanned;
}

}  // namespace

Refined::Refined(const HalfEdgeMesh& control, int steps) : levels(steps), level(control) {
  for (const VertexId v : control.vertices()) points.items.push_back(control.point(v));
  for (int step = 0; step < steps; ++step) subdivide(level, points);
}

Mesh Refined::mesh() const { return mesh_of(level, points.items); }
Mesh Refined::limit_mesh() const { return mesh_of(level, limit_of(level, points).items); }

std::vector<Edge> Refined::sharp_edges() const {
  std::vector<Edge> edges;
  for (int h = 0; h < count(level.origins); ++h)
    if (level.sharp[h] && level.twins[h] < h) edges.push_back({level.origins[h], level.to(h)});
  return edges;
}

Tessellation Refined::tessellation() const {
  Tessellation fine{.mesh = limit_mesh(), .sharp_edges = sharp_edges()};
  fine.normals.resize(level.faces());
  for (int f = 0; f < level.faces(); ++f) fine.patches.push_back(control_face(f));
  const HalfEdgeMesh net(mesh(), fine.sharp_edges);
  const Sectors sectors(net);
  parallel_for(sectors.size(), [&](int s) {
    const SmallVector<HalfEdgeId>& corners = sectors.corners(s);
    const Vec3 normal = limit_normal(net, corners, level.kinds[net.from(corners[0])]);
    for (const HalfEdgeId h : corners) fine.normals[face_of(h)][h % 3] = normal.cast<float>();
  });
  return fine;
}

}  // namespace alphasolid
