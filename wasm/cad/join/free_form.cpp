#include "cad/join/free_form.h"

#include <algorithm>
#include <numeric>

#include "cad/join/vertices.h"
#include "geometry/disjoint_sets.h"

namespace alphasolid::cad {
namespace {

/// Faces that meet at more than this have a crease between them.
constexpr double kCreaseAngle = radians(12);
/// A region with this share of its border unexplained is a tile,
constexpr double kMostUnexplained = 0.3;
/// where the regions beyond that border are no more than this many times smaller.
constexpr double kLikeSize = 5;
/// So is one with this share of its border on free form, once the other tiles are that.
constexpr double kMostShore = 0.45;
constexpr int kFringeRounds = 3;
/// Of the whole area. Primitives that cover less together, amid free form, are there by chance.
constexpr double kLeastIsland = 0.01;

double area_of(const LabelledMesh& plan, const Vertices& region) {
  double area = 0;
  for (const int v : region) area += plan.areas[v];
  return area;
}

/// Primitives touch along a whole curve only if their axes are parallel or square to each other.
bool may_be_tangent(const Primitive& a, const Primitive& b) {
  constexpr double kAslant = 0.05;  // A sine.
  if (a.kind > b.kind) return may_be_tangent(b, a);
  if (a.kind == Kind::kSphere || b.kind == Kind::kSphere) return a.kind != Kind::kPlane;
  const bool parallel = a.axis.cross(b.axis).norm() < kAslant,
             square = std::abs(a.axis.dot(b.axis)) < kAslant;
  if (a.kind == Kind::kPlane)
    return b.kind == Kind::kCone || (b.kind == Kind::kCylinder ? square : parallel);
  return parallel ||
         (b.kind == Kind::kTorus && square && std::abs(a.radius - b.radius) < 0.2 * b.radius);
}

/// Whether both could come from one sketch, by an extrusion or a revolution.
bool are_one_profile(const Primitive& a, const Primitive& b, double noise) {
  constexpr double kAslant = 0.01;  // A sine.
  if (a.kind > b.kind) return are_one_profile(b, a, noise);
  if (a.kind == Kind::kSphere || b.kind == Kind::kSphere) return false;
  if (a.kind == Kind::kPlane && b.kind == Kind::kCylinder)
    return std::abs(a.axis.dot(b.axis)) < kAslant;
  return a.axis.cross(b.axis).norm() < kAslant &&
         (a.kind == Kind::kPlane || b.kind == Kind::kCylinder ||
          (b.origin - a.onto_axis(b.origin)).norm() < 3 * noise);
}

bool is_creased(const LabelledMesh& plan, const Border& border) {
  const std::array sides = {plan.primitive(border.labels[0]), plan.primitive(border.labels[1])};
  int creased = 0;
  for (int k = 0; k < count(border.points); ++k) {
    const auto normal = [&](int side) {
      return sides[side] != nullptr ? sides[side]->offset(border.points[k]).normal
                                    : plan.normals[border.rungs[k][side]];
    };
    // A vertex's normal is rougher than a surface's.
    const double least =
        sides[0] != nullptr && sides[1] != nullptr ? kCreaseAngle : 2 * kCreaseAngle;
    creased += angle_between(normal(0), normal(1)) > least ? 1 : 0;
  }
  return 2 * creased > count(border.points);
}

bool is_explained(const LabelledMesh& plan, const Border& border, double noise) {
  if (border.labels[1] == kOutside || is_creased(plan, border)) return true;
  const std::array sides = {plan.primitive(border.labels[0]), plan.primitive(border.labels[1])};
  if (sides[0] == nullptr || sides[1] == nullptr) return false;
  // Two planes that a scan can tell apart have a crease, however shallow.
  if (sides[0]->kind == Kind::kPlane && sides[1]->kind == Kind::kPlane) return true;
  // A sketch may have slight kinks, and its arcs may stand for a spline.
  if (are_one_profile(*sides[0], *sides[1], noise))
    return meet_along(*sides[0], *sides[1], border.points, 3 * plan.spacing) ||
           are_tangent(*sides[0], *sides[1], border.points, 3 * noise);
  return may_be_tangent(*sides[0], *sides[1]) &&
         are_tangent(*sides[0], *sides[1], border.points, noise);
}

void set_free(LabelledMesh& plan, const Vertices& region) {
  for (const int v : region) plan.labels[v] = kFree;
}

/// Frees the small regions that much larger free form runs smoothly into. False if there are none.
bool free_fringes(LabelledMesh& plan) {
  const BorderGraph graph(plan);
  std::vector<int> lengths(graph.regions.size()), shores(lengths.size());
  for (const Border& border : graph.borders) {
    for (const int side : {0, 1}) {
      const int region = border.regions[side], other = border.regions[1 - side];
      if (border.labels[side] < 0) continue;
      lengths[region] += count(border.rungs);
      if (border.labels[1 - side] == kFree && !is_creased(plan, border) &&
          count(graph.regions[other]) > kLikeSize * count(graph.regions[region]))
        shores[region] += count(border.rungs);
    }
  }
  bool any = false;
  for (int region = 0; region < count(lengths); ++region) {
    if (shores[region] <= kMostShore * lengths[region]) continue;
    set_free(plan, graph.regions[region]);
    any = true;
  }
  return any;
}

void free_islands(LabelledMesh& plan) {
  const BorderGraph graph(plan);
  DisjointSets islands(count(graph.regions));
  for (const Border& border : graph.borders)
    if (border.labels[0] >= 0 && border.labels[1] >= 0)
      islands.unite(border.regions[0], border.regions[1]);
  std::vector<double> areas(graph.regions.size());
  Flags has_shore(graph.regions.size());
  double whole = 0;
  for (int region = 0; region < count(areas); ++region) {
    const double area = area_of(plan, graph.regions[region]);
    areas[islands.find(region)] += area;
    whole += area;
  }
  for (const Border& border : graph.borders)
    for (const int side : {0, 1})
      if (border.labels[side] >= 0 && border.labels[1 - side] == kFree)
        has_shore[islands.find(border.regions[side])] = 1;
  for (int region = 0; region < count(areas); ++region)
    if (const int island = islands.find(region);
        has_shore[island] && areas[island] < kLeastIsland * whole)
      set_free(plan, graph.regions[region]);
}

}  // namespace

void free_tiles(LabelledMesh& plan, double noise) {
  const BorderGraph graph(plan);
  std::vector<double> areas, lengths(graph.regions.size()), unexplained(graph.regions.size());
  areas.reserve(graph.regions.size());
  for (const Vertices& region : graph.regions) areas.push_back(area_of(plan, region));
  for (const Border& border : graph.borders) {
    const bool explained = is_explained(plan, border, noise);
    for (const int side : {0, 1}) {
      const int region = border.regions[side], other = border.regions[1 - side];
      if (region < 0) continue;
      lengths[region] += count(border.rungs);
      if (!explained && kLikeSize * areas[other] > areas[region])
        unexplained[region] += count(border.rungs);
    }
  }
  for (int region = 0; region < count(areas); ++region)
    if (unexplained[region] > kMostUnexplained * lengths[region])
      set_free(plan, graph.regions[region]);
  for (int round = 0; round < kFringeRounds && free_fringes(plan);) ++round;
  free_islands(plan);
}

void absorb_leftovers(LabelledMesh& plan, double reach) {
  constexpr int kFew = 30, kStrays = 6;  // So few are a flaw of the mesh, wherever they lie.
  for (const Vertices& region : plan.regions())
    if (plan.labels[region[0]] == kFree && count(region) <= kFew) plan.absorb(region, reach);
  // An opening, as in mathematical morphology, leaves what is at least three vertices wide.
  std::vector<int> thin(plan.labels.size());
  for (int v = 0; v < count(thin); ++v) thin[v] = plan.labels[v] == kFree ? 1 : 0;
  for (int v = 0; v < count(thin); ++v) {
    if (plan.labels[v] != kFree) continue;
    const SmallVector<VertexId> around = plan.neighbours(v);
    if (std::any_of(around.begin(), around.end(), [&](int w) { return plan.labels[w] != kFree; }))
      continue;
    thin[v] = 0;
    for (const int w : around) thin[w] = 0;
  }
  for (const Vertices& region : regions_of(thin, [&](int v) { return plan.neighbours(v); }))
    if (thin[region[0]] == 1) plan.absorb(region, 1.5 * reach);
  for (const Vertices& region : plan.regions())
    if (plan.labels[region[0]] == kFree && count(region) <= kFew)
      plan.absorb(region, count(region) <= kStrays ? 4 * reach : reach);
}

double analytic_share(const LabelledMesh& plan) {
  constexpr double kLargeFace = 0.007;  // Of the whole area.
  const double whole = std::accumulate(plan.areas.begin(), plan.areas.end(), 0.0);
  double share = 0;
  for (const Vertices& region : plan.regions())
    if (const double own = area_of(plan, region) / whole;
        plan.primitive(plan.labels[region[0]]) != nullptr && own > kLargeFace)
      share += own;
  return share;
}

}  // namespace alphasolid::cad
