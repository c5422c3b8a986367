#include "solid/gaps/rim.h"

#include <algorithm>

#include "geometry/half_edge/crossing_guard.h"
#include "geometry/search/point_tree.h"

namespace alphasolid {
namespace {

constexpr double kFoldedBack = radians(110);
constexpr double kGentleBend = radians(50);
/// A notch is bridged if it opens by less than this, and the bridge is this many spacings at most.
constexpr double kWidestNotch = radians(150);
constexpr double kLongestBridge = 4;
constexpr double kLeastRimQuality = 0.1;
constexpr int kMostPeelings = 12;
constexpr int kShortestOutline =
    10;  // In edges. A piece with a shorter one was dropped as a crumb.

/// The boundary half-edge that ends where `h` starts.
HalfEdgeId before(const HalfEdgeMesh& mesh, HalfEdgeId h) {
  return previous(mesh.fan(mesh.from(h)).back());
}

std::vector<HalfEdgeId> rim_edges(const HalfEdgeMesh& mesh) {
  std::vector<HalfEdgeId> edges = mesh.edges();
  std::erase_if(edges, [&](HalfEdgeId h) { return !mesh.on_boundary(h); });
  return edges;
}

/// The triangle that would close the rim's corner at a vertex.
struct Ear {
  VertexId back, tip, ahead;
  double opening;  // The angle outside the mesh, from 0 to 2 pi.
  double bend;     // The larger one, against the two faces that it would join.
  bool legal;
};

Ear ear_at(const HalfEdgeMesh& mesh, VertexId tip) {
  const HalfEdgeId out = mesh.fan(tip).front(), in = before(mesh, out);
  Ear ear{mesh.from(in), tip, mesh.to(out)};
  const Vec3 normal = area_normal(mesh.point(ear.ahead), mesh.point(tip), mesh.point(ear.back));
  const Vec3 first = mesh.normal(face_of(in)), second = mesh.normal(face_of(out));
  const double angle = angle_between(-mesh.along(in), mesh.along(out));
  ear.opening = normal.dot(first + second) > 0 ? angle : 2 * kPi - angle;
  ear.bend = std::max(angle_between(normal, first), angle_between(normal, second));
  const bool last_of_loop = mesh.from(before(mesh, in)) == ear.ahead;
  ear.legal =
      face_of(in) != face_of(out) && (last_of_loop || !mesh.find_edge(ear.back, ear.ahead).valid());
  return ear;
}

std::optional<FaceId> try_ear(const HalfEdgeMesh& mesh, CrossingGuard& guard, const Ear& ear) {
  if (!ear.legal) return std::nullopt;
  MeshEdit edit{.added = {{{ear.ahead, ear.tip, ear.back}, {}}}};
  for (const VertexId v : {ear.back, ear.tip, ear.ahead}) {
    const HalfEdgeId h = mesh.fan(v).front();
    if (v != ear.ahead || mesh.to(h) == ear.back) edit.joined.push_back(h);
  }
  const auto applied = guard.try_apply(edit);
  return applied ? std::optional(applied->faces[0]) : std::nullopt;
}

bool peel_folds(HalfEdgeMesh& mesh) {
  bool changed = false;
  for (const HalfEdgeId h : rim_edges(mesh)) {
    if (!mesh.alive(face_of(h))) continue;
    const auto folds = [&](HalfEdgeId side) {
      return !mesh.on_boundary(side) && std::abs(mesh.bend(side)) > kFoldedBack;
    };
    const bool is_ear = mesh.on_boundary(next(h)) || mesh.on_boundary(previous(h));
    if ((folds(next(h)) || folds(previous(h))) && (is_ear || !mesh.on_boundary(mesh.opposite(h)))) {
      mesh.apply({.removed = {face_of(h)}});
      changed = true;
    }
  }
  return changed;
}

bool bridge_notches(HalfEdgeMesh& mesh, CrossingGuard& guard, const Samples& samples,
                    double reach) {
  std::vector<std::pair<double, VertexId>> narrowest_first;
  for (const HalfEdgeId h : rim_edges(mesh))
    narrowest_first.emplace_back(ear_at(mesh, mesh.from(h)).opening, mesh.from(h));
  std::sort(narrowest_first.begin(), narrowest_first.end());
  bool changed = false;
  for (const auto& [opening, v] : narrowest_first) {
    if (opening > kWidestNotch || !mesh.on_boundary(v)) continue;
    const Ear ear = ear_at(mesh, v);
    const double bridge = (mesh.point(ear.back) - mesh.point(ear.ahead)).norm();
    if (ear.opening < kWidestNotch && ear.bend < kGentleBend && bridge < reach * samples.spacing[v])
      changed = try_ear(mesh, guard, ear) || changed;
  }
  return changed;
}

bool take_in_samples(HalfEdgeMesh& mesh, CrossingGuard& guard, const Samples& samples,
                     const PointTree& tree, double reach) {
  std::vector<std::tuple<double, VertexId, VertexId, VertexId>> offers;
  std::vector<Neighbour> found;
  for (const HalfEdgeId h : rim_edges(mesh)) {
    tree.within(mesh.midpoint(h), reach * samples.spacing[mesh.from(h)], found);
    for (const auto& [squared, index] : found) {
      const VertexId sample(index);
      const Corners face = {mesh.point(mesh.to(h)), mesh.point(mesh.from(h)), mesh.point(sample)};
      if (!mesh.alive(sample) && shape_quality(face) > kLeastRimQuality &&
          angle_between(area_normal(face), mesh.normal(face_of(h))) < kGentleBend)
        offers.emplace_back(squared, mesh.from(h), mesh.to(h), sample);
    }
  }
  std::sort(offers.begin(), offers.end());
  bool changed = false;
  for (const auto& [squared, from, to, sample] : offers) {
    const HalfEdgeId h = mesh.find_edge(from, to);
    if (mesh.alive(sample) || !h.valid() || !mesh.on_boundary(h)) continue;
    changed = guard.try_apply({.added = {{{to, from, sample}, {}}}, .joined = {h}}) || changed;
  }
  return changed;
}

std::vector<std::vector<VertexId>> boundary_loops(const HalfEdgeMesh& mesh) {
  std::vector<std::vector<VertexId>> loops;
  Flags seen(mesh.vertex_slots());
  for (const HalfEdgeId h : rim_edges(mesh)) {
    if (seen[mesh.from(h)]) continue;
    auto& loop = loops.emplace_back();
    for (VertexId v = mesh.from(h); !seen[v]; v = mesh.to(mesh.fan(v).front()))
      seen[loop.emplace_back(v)] = true;
  }
  return loops;
}

/// Clips the narrowest ear that fits, until the loop is closed or none does.
std::vector<FaceId> clip_ears(HalfEdgeMesh& mesh, CrossingGuard& guard,
                              const std::vector<VertexId>& loop) {
  std::vector<FaceId> added;
  for (bool clipped = true; clipped;) {
    std::vector<Ear> ears;
    for (const VertexId v : loop)
      if (mesh.on_boundary(v)) ears.push_back(ear_at(mesh, v));
    std::stable_sort(ears.begin(), ears.end(),
                     [](const Ear& a, const Ear& b) { return a.opening < b.opening; });
    clipped = std::any_of(ears.begin(), ears.end(), [&](const Ear& ear) {
      const auto face = try_ear(mesh, guard, ear);
      if (face) added.push_back(*face);
      return face.has_value();
    });
  }
  return added;
}

}  // namespace

void tidy_rims(HalfEdgeMesh& mesh, const Samples& samples, double coarseness) {
  if (rim_edges(mesh).empty()) return;
  for (int round = 0; round < kMostPeelings && peel_folds(mesh);) ++round;
  const PointTree tree(samples.points);
  CrossingGuard guard(mesh);
  const double reach = kLongestBridge * coarseness;
  for (int round = 0; round < kMostPeelings; ++round)
    if (!take_in_samples(mesh, guard, samples, tree, reach / 2) &&
        !bridge_notches(mesh, guard, samples, reach))
      break;
}

namespace {

/// Adds the vertices of the loops that stay open to `stubborn`.
std::vector<Gap> clip_small_loops(HalfEdgeMesh& mesh, const Samples& samples, double radius,
                                  double spacings, std::vector<VertexId>& stubborn) {
  CrossingGuard guard(mesh);
  std::vector<Gap> gaps;
  for (const auto& loop : boundary_loops(mesh)) {
    Gap gap{.centre = Vec3::Zero()};
    Vec3 outward = Vec3::Zero(), enclosed = Vec3::Zero();
    for (const VertexId v : loop) {
      gap.centre += mesh.point(v) / count(loop);
      gap.spacing += samples.spacing[v] / count(loop);
    }
    for (const VertexId v : loop) {
      const HalfEdgeId h = mesh.fan(v).front();
      gap.depth = std::max(gap.depth, (mesh.point(v) - gap.centre).norm());
      enclosed += area_normal(gap.centre, mesh.point(mesh.to(h)), mesh.point(v));
      outward += mesh.normal(face_of(h));
    }
    // A loop that runs the other way is the outline of a small sheet, and no hole in one.
    const bool outline =
        count(loop) >= kShortestOutline && enclosed.normalized().dot(outward) < -0.7 * count(loop);
    if (outline || gap.depth > std::max(radius, spacings * gap.spacing)) continue;
    gap.faces = clip_ears(mesh, guard, loop);
    if (std::any_of(loop.begin(), loop.end(), [&](VertexId v) { return mesh.on_boundary(v); }))
      stubborn.insert(stubborn.end(), loop.begin(), loop.end());
    gaps.push_back(std::move(gap));
  }
  return gaps;
}

}  // namespace

std::vector<Gap> close_small_loops(HalfEdgeMesh& mesh, const Samples& samples, double radius,
                                   double spacings) {
  std::vector<VertexId> stubborn;
  std::vector<Gap> gaps = clip_small_loops(mesh, samples, radius, spacings, stubborn);
  if (stubborn.empty()) return gaps;
  // A fold is in the way. Without the faces round it, the loop closes or joins the rim beside it.
  Flags removed(mesh.face_slots());
  for (const VertexId v : stubborn)
    for (const HalfEdgeId h : mesh.fan(v)) removed[face_of(h)] |= mesh.on_boundary(v) ? 1 : 0;
  remove_faces(mesh, removed);
  for (Gap& gap : gaps) std::erase_if(gap.faces, [&](FaceId f) { return !mesh.alive(f); });
  for (Gap& gap : clip_small_loops(mesh, samples, radius, spacings, stubborn))
    gaps.push_back(std::move(gap));
  return gaps;
}

}  // namespace alphasolid
