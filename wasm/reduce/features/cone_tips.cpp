#include "reduce/features/cone_tips.h"

#include <algorithm>

#include "geometry/half_edge/edit_shape.h"
#include "geometry/half_edge/mesh_edits.h"
#include "geometry/numerics/quadric.h"
#include "geometry/search/point_tree.h"

namespace alphasolid {
namespace {

/// A vertex is tried if its faces' angles fall this far short of a full turn.
constexpr double kLeastDefect = radians(25);
constexpr int kTipTargets = 150;
constexpr int kFewestPlanes = 50;
/// In radii of those targets: how closely their planes must meet, how far from the vertex, and
/// which vertices are merged into the tip.
constexpr double kConcurrent = 0.015;
constexpr double kFarthestTip = 0.4;
constexpr double kBluntReach = 0.45;
constexpr double kLeastConeSlope = radians(20);
/// A pyramid's normals leave wider gaps around its axis.
constexpr double kWidestNormalGap = radians(40);

struct Tip {
  Vec3 position;
  double radius;
};

double angle_defect(const HalfEdgeMesh& mesh, VertexId v) {
  double defect = 2 * kPi;
  for (const HalfEdgeId h : mesh.fan(v))
    defect -= angle_between(mesh.along(h), -mesh.along(previous(h)));
  return defect;
}

bool turn_evenly(const std::vector<Vec3>& normals, const Vec3& axis) {
  const Vec3 first = axis.unitOrthogonal(), second = axis.cross(first);
  std::vector<double> turns;
  for (const Vec3& normal : normals)
    if (angle_between(normal, axis) > kLeastConeSlope)
      turns.push_back(std::atan2(normal.dot(second), normal.dot(first)));
  if (10 * count(turns) < 9 * count(normals)) return false;
  std::sort(turns.begin(), turns.end());
  turns.push_back(turns.front() + 2 * kPi);
  return std::adjacent_find(turns.begin(), turns.end(), [](double a, double b) {
           return b - a > kWidestNormalGap;
         }) == turns.end();
}

std::optional<Tip> tip_near(const FittedMesh& fitted, const PointTree& tree, VertexId v) {
  const Vec3& vertex = fitted.mesh().point(v);
  std::vector<Neighbour> found;
  tree.nearest(vertex, kTipTargets, found);
  Quadric planes;
  Vec3 centre = Vec3::Zero();
  for (const Neighbour& near : found) {
    const Target& target = fitted.targets()[near.index];
    planes.add_plane(target.point, target.axis, 1);
    centre += target.point / count(found);
  }
  const Tip tip{planes.minimum_near(vertex, 1e-6), std::sqrt(found.back().squared_distance)};
  if (planes.weight() < kFewestPlanes ||
      planes.at(tip.position) > planes.weight() * square(kConcurrent * tip.radius) ||
      (tip.position - vertex).norm() > kFarthestTip * tip.radius)
    return std::nullopt;

  const Vec3 axis = (tip.position - centre).normalized();
  std::vector<Vec3> normals;
  for (const Neighbour& near : found)
    if (const Vec3& normal = fitted.targets()[near.index].axis; !normal.isZero())
      normals.emplace_back(std::copysign(1.0, normal.dot(axis)) * normal);
  return turn_evenly(normals, axis) ? std::optional(tip) : std::nullopt;
}

bool try_at(FittedMesh& fitted, std::optional<MeshEdit> edit, const Vec3& position) {
  if (!edit) return false;
  edit->position = position;
  const Trial trial = fitted.trial(*edit, 0);
  return trial.misfit.worst <= 1 &&
         shape_after(fitted.mesh(), *edit).least_quality > kLeastForcedQuality &&
         fitted.try_apply(trial);
}

/// Returns whether the vertex has reached the tip.
bool gather_at(FittedMesh& fitted, VertexId v, const Tip& tip) {
  const HalfEdgeMesh& mesh = fitted.mesh();
  for (bool merged = true; merged;) {
    const SmallVector<HalfEdgeId> fan = mesh.fan(v);
    merged = std::any_of(fan.begin(), fan.end(), [&](HalfEdgeId h) {
      return (mesh.point(mesh.to(h)) - tip.position).norm() < kBluntReach * tip.radius &&
             try_at(fitted, plan_collapse(mesh, h), tip.position);
    });
  }
  return try_at(fitted, plan_move(mesh, v), tip.position);
}

}  // namespace

std::vector<VertexId> sharpen_cone_tips(FittedMesh& fitted, const DistanceBound& bound) {
  const HalfEdgeMesh& mesh = fitted.mesh();
  std::vector<std::pair<double, VertexId>> sharpest_first;
  for (const VertexId v : mesh.vertices())
    if (!mesh.on_boundary(v) && angle_defect(mesh, v) > kLeastDefect)
      sharpest_first.emplace_back(-angle_defect(mesh, v), v);
  std::sort(sharpest_first.begin(), sharpest_first.end());
  std::vector<Vec3> points;
  for (const Target& target : fitted.targets()) points.push_back(target.point);
  const PointTree tree(points);

  std::vector<VertexId> tips;
  for (const auto& [defect, v] : sharpest_first) {
    const auto tip = mesh.alive(v) ? tip_near(fitted, tree, v) : std::nullopt;
    const auto is_same = [&](VertexId other) {
      return (mesh.point(other) - tip->position).norm() < tip->radius;
    };
    if (tip && bound.is_near(tip->position, false) &&
        std::none_of(tips.begin(), tips.end(), is_same) && gather_at(fitted, v, *tip))
      tips.push_back(v);
  }
  return tips;
}

}  // namespace alphasolid
