#include "solid/gaps/bores.h"

#include <algorithm>
#include <map>
#include <optional>

#include "geometry/half_edge/crossing_guard.h"
#include "geometry/rungs.h"

namespace alphasolid {
namespace {

constexpr int kFewestOnRim = 8;
/// The mean cosine between the walls' normals and the way to the axis.
constexpr double kFacingIn = 0.6;
constexpr double kInLine = radians(20);
constexpr double kAlikeRadii = 0.75;  // The smaller radius over the larger.

/// A gap at the bottom of a pocket.
struct Mouth {
  int gap;
  std::vector<int> rim;  // Anticlockwise round the gap.
  Vec3 centre = Vec3::Zero();
  Vec3 axis = Vec3::Zero();  // Out of the pocket.
  double radius = 0;
};

/// The half-edges of the gap that border the rest, in order. Nothing, unless they are one loop.
std::optional<std::vector<HalfEdgeId>> single_rim(const HalfEdgeMesh& mesh, const Gap& gap) {
  std::vector<FaceId> faces = gap.faces;
  std::sort(faces.begin(), faces.end());
  std::map<int, HalfEdgeId> leaving;
  for (const FaceId f : faces) {
    for (int k = 0; k < 3; ++k) {
      const HalfEdgeId h = side_of(f, k);
      if (mesh.on_boundary(h)) return std::nullopt;
      if (std::binary_search(faces.begin(), faces.end(), face_of(mesh.twin(h)))) continue;
      if (!leaving.emplace(mesh.from(h), h).second) return std::nullopt;
    }
  }
  if (count(leaving) < kFewestOnRim) return std::nullopt;
  std::vector<HalfEdgeId> rim = {leaving.begin()->second};
  while (mesh.to(rim.back()) != mesh.from(rim[0])) rim.push_back(leaving.at(mesh.to(rim.back())));
  return rim.size() == leaving.size() ? std::optional(rim) : std::nullopt;
}

std::optional<Mouth> mouth_of(const HalfEdgeMesh& mesh, const std::vector<Gap>& gaps, int gap) {
  const auto rim = single_rim(mesh, gaps[gap]);
  if (!rim) return std::nullopt;
  Mouth mouth{gap};
  double length = 0;
  for (const HalfEdgeId h : *rim) {
    mouth.rim.push_back(mesh.from(h));
    mouth.centre += mesh.along(h).norm() * mesh.midpoint(h);
    length += mesh.along(h).norm();
  }
  mouth.centre /= length;
  for (const HalfEdgeId h : *rim)
    mouth.axis += area_normal(mouth.centre, mesh.point(mesh.from(h)), mesh.point(mesh.to(h)));
  mouth.radius = std::sqrt(mouth.axis.norm() / (2 * kPi));
  mouth.axis.normalize();
  double facing = 0;
  for (const HalfEdgeId h : *rim) {
    const Vec3 inward = mouth.centre - mesh.midpoint(h);
    facing += mesh.normal(face_of(mesh.twin(h)))
                  .dot((inward - inward.dot(mouth.axis) * mouth.axis).normalized());
  }
  return facing > kFacingIn * count(*rim) ? std::optional(mouth) : std::nullopt;
}

bool are_ends_of_a_bore(const Mouth& a, const Mouth& b) {
  const Vec3 along = b.centre - a.centre;
  return angle_between(along, b.axis) < kInLine && angle_between(-along, a.axis) < kInLine &&
         std::min(a.radius, b.radius) > kAlikeRadii * std::max(a.radius, b.radius);
}

MeshEdit tube_between(const HalfEdgeMesh& mesh, const std::vector<int>& near,
                      std::vector<int> far) {
  std::reverse(far.begin(), far.end());
  const auto points_of = [&](const std::vector<int>& rim) {
    std::vector<Vec3> points;
    points.reserve(rim.size());
    for (const int v : rim) points.push_back(mesh.point(VertexId(v)));
    return points;
  };
  const std::vector<Edge> rungs = rungs_between(points_of(near), points_of(far));
  MeshEdit tube;
  for (int k = 0; k < count(rungs); ++k) {
    const auto [i, j] = rungs[k];
    const auto [next_i, next_j] = rungs[(k + 1) % count(rungs)];
    if (next_i != i) tube.added.push_back({{near[i], near[next_i], far[j]}, {}});
    if (next_j != j) tube.added.push_back({{far[next_j], far[j], near[next_i]}, {}});
  }
  return tube;
}

}  // namespace

std::vector<FaceId> join_bores(HalfEdgeMesh& mesh, std::vector<Gap>& gaps) {
  std::vector<Mouth> mouths;
  for (int gap = 0; gap < count(gaps); ++gap)
    if (auto mouth = mouth_of(mesh, gaps, gap)) mouths.push_back(std::move(*mouth));
  CrossingGuard guard(mesh);
  std::vector<FaceId> tubes;
  Flags joined(gaps.size());
  for (const Mouth& a : mouths) {
    for (const Mouth& b : mouths) {
      if (a.gap >= b.gap || joined[a.gap] || joined[b.gap] || !are_ends_of_a_bore(a, b)) continue;
      MeshEdit tube = tube_between(mesh, a.rim, b.rim);
      for (const int gap : {a.gap, b.gap})
        tube.removed.insert(tube.removed.end(), gaps[gap].faces.begin(), gaps[gap].faces.end());
      const auto applied = guard.try_apply(tube);
      if (!applied) continue;
      tubes.insert(tubes.end(), applied->faces.begin(), applied->faces.end());
      gaps[a.gap].faces.clear();
      gaps[b.gap].faces.clear();
      joined[a.gap] = joined[b.gap] = true;
    }
  }
  std::erase_if(gaps, [](const Gap& gap) { return gap.faces.empty(); });
  return tubes;
}

}  // namespace alphasolid
