#include "solid/gaps/gaps.h"

#include <algorithm>

#include "geometry/disjoint_sets.h"
#include "geometry/numerics/statistics.h"
#include "geometry/parallel.h"
#include "geometry/search/point_tree.h"

namespace alphasolid {
namespace {

/// In spacings: half the longest side of a typical face, of a face that may border a gap,
constexpr double kTypicalFace = 0.8;
constexpr double kLargeFace = 2;
/// and the radius of an empty disc that a random sample of millions of points does not leave.
constexpr double kGapDepth = 2.6;
/// A face between normals whose product is below this is bare at a smaller distance.
constexpr double kOpposed = -0.3, kAcrossFactor = 2.2;
/// So many bare faces side by side are a gap too, however narrow.
constexpr int kBareFaces = 10;

/// A piece with less than this share of the faces is a crumb if it has few, or is a blister.
constexpr double kCrumbShare = 0.02;

double spacing_at(const Triangle& face, const Samples& samples) {
  double sum = 0;
  int used = 0;
  for (const int v : face)
    if (v < count(samples.points)) sum += samples.spacing[v], ++used;
  return used > 0 ? sum / used : 0;
}

bool on_scaffold(const Triangle& face, const Samples& samples) {
  return *std::max_element(face.begin(), face.end()) >= count(samples.points);
}

/// Half the longest side, in spacings.
double size_of(const HalfEdgeMesh& mesh, FaceId f, const Samples& samples) {
  if (on_scaffold(mesh.triangle(f), samples)) return kInfinity;
  double squared = 0;
  for (int k = 0; k < 3; ++k) squared = std::max(squared, mesh.along(side_of(f, k)).squaredNorm());
  return std::sqrt(squared) / 2 / spacing_at(mesh.triangle(f), samples);
}

/// From the small faces alone, so that a gap beside a vertex does not tilt its normal.
std::vector<Vec3> scanned_normals(const HalfEdgeMesh& mesh, const std::vector<double>& sizes) {
  std::vector<Vec3> normals(mesh.vertex_slots(), Vec3::Zero());
  for (const FaceId f : mesh.faces())
    for (const int v : mesh.triangle(f))
      normals[v] += mesh.normal(f) / square(square(sizes[f]) + 0.5);
  for (Vec3& normal : normals) normal.normalize();
  return normals;
}

/// Whether the face joins two sheets that face apart, as between two leaves.
bool lies_across(const Triangle& face, const std::vector<Vec3>& normals) {
  const auto [a, b, c] = face;
  return std::min({normals[a].dot(normals[b]), normals[b].dot(normals[c]),
                   normals[c].dot(normals[a])}) < kOpposed;
}

Gap measure_gap(const HalfEdgeMesh& mesh, std::vector<FaceId> faces, const Samples& samples,
                const PointTree& tree) {
  Gap gap{std::move(faces), Vec3::Zero(), 0, 0, false};
  std::vector<double> spacings;
  for (const FaceId f : gap.faces) {
    gap.on_scaffold = gap.on_scaffold || on_scaffold(mesh.triangle(f), samples);
    if (const double spacing = spacing_at(mesh.triangle(f), samples); spacing > 0)
      spacings.push_back(spacing);
    for (const Vec3& weights : {Vec3(1, 1, 0), Vec3(0, 1, 1), Vec3(1, 0, 1), Vec3(1, 1, 1)}) {
      const Vec3 place = point_at(mesh.corners(f), weights / weights.sum());
      const double depth = std::sqrt(tree.nearest(place).squared_distance);
      if (depth > gap.depth) std::tie(gap.depth, gap.centre) = std::tie(depth, place);
    }
  }
  gap.spacing = spacings.empty() ? gap.depth : median(spacings);
  return gap;
}

/// Where the faces left at a vertex form several fans, removes all but the largest.
bool unpinch(const HalfEdgeMesh& mesh, VertexId v, Flags& removed) {
  SmallVector<HalfEdgeId> fan = mesh.fan(v);
  const auto gone = [&](HalfEdgeId h) { return removed[face_of(h)] != 0; };
  if (!mesh.on_boundary(v))
    std::rotate(fan.begin(), std::find_if(fan.begin(), fan.end(), gone), fan.end());
  auto best = fan.end(), best_end = fan.end();
  for (auto run = fan.begin(); (run = std::find_if_not(run, fan.end(), gone)) != fan.end();) {
    const auto end = std::find_if(run, fan.end(), gone);
    if (end - run > best_end - best) std::tie(best, best_end) = std::tie(run, end);
    run = end;
  }
  bool changed = false;
  for (auto at = fan.begin(); at != fan.end(); ++at) {
    if ((at >= best && at < best_end) || gone(*at)) continue;
    removed[face_of(*at)] = changed = true;
  }
  return changed;
}

/// Whether the faces close round a space that is thinner than their edges are long.
bool is_blister(const HalfEdgeMesh& mesh, const std::vector<FaceId>& faces, const Flags& left) {
  const Vec3 origin = mesh.corners(faces[0])[0];
  double volume = 0, area = 0;
  for (const FaceId f : faces) {
    for (int k = 0; k < 3; ++k)
      if (mesh.on_boundary(side_of(f, k)) || !left[face_of(mesh.twin(side_of(f, k)))]) return false;
    const Vec3 normal = area_normal(mesh.corners(f));
    volume += normal.dot(mesh.corners(f)[0] - origin) / 6;
    area += normal.norm() / 2;
  }
  return 2 * std::abs(volume) / area < std::sqrt(2 * area / count(faces));
}

}  // namespace

std::vector<std::vector<FaceId>> regions_of(const HalfEdgeMesh& mesh, const Flags& chosen) {
  DisjointSets sets(mesh.face_slots());
  for (const HalfEdgeId h : mesh.edges())
    if (!mesh.on_boundary(h) && chosen[face_of(h)] && chosen[face_of(mesh.twin(h))])
      sets.unite(face_of(h), face_of(mesh.twin(h)));
  std::vector<std::vector<FaceId>> regions;
  std::vector<int> region_of(chosen.size());
  for (const FaceId f : mesh.faces()) {
    if (!chosen[f]) continue;
    if (sets.find(f) == f) {
      region_of[f] = count(regions);
      regions.emplace_back();
    }
    regions[region_of[sets.find(f)]].push_back(f);
  }
  return regions;
}

Gaps find_gaps(const HalfEdgeMesh& mesh, const Samples& samples, const Coverage& coverage) {
  Gaps found;
  std::vector<double> sizes(mesh.face_slots()), finite;
  for (const FaceId f : mesh.faces())
    if (std::isfinite(sizes[f] = size_of(mesh, f, samples))) finite.push_back(sizes[f]);
  if (finite.empty()) return found;
  found.coarseness = std::clamp(median(finite) / kTypicalFace, 1.0, 3.0);

  Flags large(sizes.size()), in_gap(sizes.size());
  const std::vector<Vec3> normals = scanned_normals(mesh, sizes);
  std::vector<double> bareness(sizes.size());  // In pitches.
  parallel_for(count(sizes), [&](int f) {
    if (sizes[f] > kTypicalFace && std::isfinite(sizes[f])) {
      const auto [a, b, c] = mesh.triangle(FaceId(f));
      bareness[f] = coverage.depth({a, b, c}) /
                    std::max({coverage.pitch(a), coverage.pitch(b), coverage.pitch(c)});
      if (lies_across({a, b, c}, normals)) bareness[f] *= kAcrossFactor;
    }
    large[f] = sizes[f] > kLargeFace * found.coarseness || bareness[f] > kBare;
  });
  for (const FaceId f : mesh.faces())
    if (bareness[f] > kBare && lies_across(mesh.triangle(f), normals)) found.bridges.push_back(f);
  const PointTree tree(samples.points);
  for (auto& region : regions_of(mesh, large)) {
    Gap gap = measure_gap(mesh, std::move(region), samples, tree);
    gap.spacing *= found.coarseness;
    const auto bare = std::count_if(gap.faces.begin(), gap.faces.end(),
                                    [&](FaceId f) { return bareness[f] > kBare; });
    if (!gap.on_scaffold && gap.depth < kGapDepth * gap.spacing && bare < kBareFaces) continue;
    for (const FaceId f : gap.faces) in_gap[f] = true;
    found.gaps.push_back(std::move(gap));
  }

  Flags covered(samples.points.size());
  for (const FaceId f : mesh.faces())
    for (const int v : mesh.triangle(f))
      if (!in_gap[f]) covered[v] = true;
  found.coverage =
      static_cast<double>(std::count(covered.begin(), covered.end(), 1)) / count(covered);
  return found;
}

void remove_faces(HalfEdgeMesh& mesh, Flags removed, int crumb_faces) {
  for (bool changed = std::count(removed.begin(), removed.end(), 1) > 0; changed;) {
    changed = false;
    for (const VertexId v : mesh.vertices()) changed = unpinch(mesh, v, removed) || changed;
  }
  Flags left(removed.size());
  for (const FaceId f : mesh.faces()) left[f] = !removed[f];
  const double small = kCrumbShare * static_cast<double>(std::count(left.begin(), left.end(), 1));
  for (const auto& region : regions_of(mesh, left))
    if (count(region) < small && (count(region) < crumb_faces || is_blister(mesh, region, left)))
      for (const FaceId f : region) left[f] = false;

  MeshEdit removal;
  for (const FaceId f : mesh.faces())
    if (!left[f]) removal.removed.push_back(f);
  mesh.apply(removal);
}

}  // namespace alphasolid
