#include "solid/range_mesh.h"

#include <algorithm>

#include "geometry/delaunay/plane_delaunay.h"
#include "geometry/half_edge/edit_shape.h"
#include "geometry/half_edge/mesh_edits.h"
#include "geometry/numerics/random.h"
#include "geometry/numerics/statistics.h"
#include "geometry/parallel.h"
#include "solid/gaps/coverage.h"
#include "solid/gaps/gaps.h"

namespace alphasolid {
namespace {

constexpr double kChartJitter =
    1e-7;  // In diameters: keeps a grid's rows from being exactly straight.
/// Cosines between a face's normal and the line of sight. A bare face below the first is a veil,
/// and so is any face below the second.
constexpr double kSteepFace = 0.3, kEdgeOnFace = 0.03;
/// In diameters. A sensor's larger holes are shadows, while ground goes on under trees and roofs.
constexpr double kDeepestShadow = 0.007, kDeepestClearing = 0.025;
/// A rim face with a wider angle opposite the rim is a sliver, whose normal means nothing.
constexpr double kSliverAngle = radians(140);
constexpr double kFoldedRim = radians(60);
/// A piece is dropped if it has fewer faces, and stands for less than this share of the points.
constexpr int kCrumbFaces = 60;
constexpr double kCrumbPointShare = 0.01;
constexpr int kPeelRounds = 6;
constexpr double kWorthFlipping = radians(30), kSheetFold = radians(100);
constexpr int kFlipRounds = 4;

/// The direction that is farthest from all the rays, of those to a cube's corners, edges and faces.
Vec3 emptiest_direction(const std::vector<Vec3>& rays) {
  Vec3 best = Vec3::UnitZ();
  double least = 2;
  for (int k = 0; k < 27; ++k) {
    if (k == 13) continue;
    const Vec3 direction =
        Eigen::Vector3i(k % 3 - 1, k / 3 % 3 - 1, k / 9 - 1).cast<double>().normalized();
    double nearest = -1;
    for (const Vec3& ray : rays) nearest = std::max(nearest, ray.dot(direction));
    if (nearest < least) std::tie(least, best) = std::tie(nearest, direction);
  }
  return best;
}

/// Anticlockwise here is anticlockwise as seen. The stereographic projection keeps circles round,
/// so its Delaunay triangles are those of the sphere.
std::vector<Vec2> picture_of(const std::vector<Vec3>& points, const Viewpoint& viewpoint) {
  const std::vector<Vec3> chart = viewpoint.chart(points);
  const Vec3 back = viewpoint.sensor ? emptiest_direction(chart) : Vec3::UnitZ();
  const Vec3 right = back.unitOrthogonal(), up = back.cross(right);
  std::vector<Vec2> picture;
  picture.reserve(chart.size());
  for (const Vec3& place : chart)
    picture.emplace_back(Vec2(right.dot(place), up.dot(place)) / (1 + 1e-12 - back.dot(place)));
  return picture;
}

class RangeMesher {
 public:
  explicit RangeMesher(const CleanScan& scan)
      : viewpoint_(*scan.viewpoint),
        points_(count(scan.points)),
        coverage_(scan, !viewpoint_.sensor),
        mesh_(triangulated(scan.samples.points, viewpoint_)),
        depths_(mesh_.face_slots()),
        bare_(depths_.size()) {
    for (int round = 0; round < kFlipRounds && flip_zigzags();) ++round;
    if (viewpoint_.sensor) remove_spikes();
    parallel_for(count(depths_), [&](int f) {
      if (!mesh_.alive(FaceId(f))) return;
      depths_[f] = coverage_.depth(mesh_.triangle(FaceId(f)));
      bare_[f] = depths_[f] > kBare * pitch(FaceId(f)) ||
                 (viewpoint_.sensor && frontality(FaceId(f)) < kEdgeOnFace);
    });
  }

  Solid run(bool close_small) {
    Flags removed(bare_.size()), filled(bare_.size());
    for (const std::vector<FaceId>& region : regions_of(mesh_, bare_)) {
      const Verdict verdict = judge(region, close_small);
      for (const FaceId f : region) {
        removed[f] = verdict == Verdict::kOpen;
        filled[f] = verdict == Verdict::kFilled;
      }
    }
    if (viewpoint_.sensor) cut_folds(removed);
    remove_faces(mesh_, removed, 0);
    for (int round = 0; round < kPeelRounds && peel_slivers();) ++round;
    remove_faces(mesh_, crumbs(), 0);

    Solid solid{.mesh = mesh_.compact()};
    std::vector<double> radii = {0};
    for (const FaceId f : mesh_.faces()) {
      solid.filled.push_back(filled[f] || is_bare_wall(f));
      radii.push_back(mesh_.along(side_of(f, 0)).norm() / std::numbers::sqrt3);
    }
    solid.alpha = quantile(radii, 0.9);
    return solid;
  }

 private:
  enum class Verdict : std::uint8_t { kScanned, kFilled, kOpen };

  static Mesh triangulated(std::vector<Vec3> points, const Viewpoint& viewpoint) {
    Random random(1);
    for (Vec3& point : points) point += kChartJitter * random.in_cube();
    std::vector<Triangle> triangles = delaunay_triangles(picture_of(points, viewpoint));
    return {std::move(points), std::move(triangles)};
  }

  /// A sensor's veil runs from near, where the rays are close, to far. Ground is sampled at random.
  double pitch(FaceId f) const {
    const auto [a, b, c] = mesh_.triangle(f);
    const auto [least, most] =
        std::minmax({coverage_.pitch(a), coverage_.pitch(b), coverage_.pitch(c)});
    return viewpoint_.sensor ? least : most;
  }

  double frontality(FaceId f) const {
    return -mesh_.normal(f).dot(viewpoint_.ray(point_at(mesh_.corners(f), Vec3::Ones() / 3)));
  }

  /// The picture does not know about depth, so its triangles zigzag over walls and along scan
  /// lines.
  bool flip_zigzags() {
    bool flipped = false;
    for (const HalfEdgeId h : mesh_.edges()) {
      if (mesh_.on_boundary(h) || std::abs(mesh_.bend(h)) < kWorthFlipping) continue;
      const std::optional<MeshEdit> flip = plan_flip(mesh_, h);
      if (!flip || !is_well_seen(mesh_.corners(*flip, 0)) ||
          !is_well_seen(mesh_.corners(*flip, 1)) ||
          shape_after(mesh_, *flip).roughness > 0.9 * shape_before(mesh_, *flip).roughness)
        continue;
      mesh_.apply(*flip);
      flipped = true;
    }
    return flipped;
  }

  /// A lone return from behind or before its surroundings would tear a hole in them.
  void remove_spikes() {
    for (const VertexId v : mesh_.vertices()) {
      if (!mesh_.alive(v) || mesh_.on_boundary(v) || !is_spike(v)) continue;
      for (const HalfEdgeId h : mesh_.fan(v)) {
        std::optional<MeshEdit> collapse = plan_collapse(mesh_, h);
        if (!collapse) continue;
        collapse->position = mesh_.point(mesh_.to(h));
        collapse->reused = mesh_.to(h);
        bool seen = true;
        for (int i = 0; i < count(collapse->added); ++i) {
          const Corners corners = mesh_.corners(*collapse, i);
          seen = seen && area_normal(corners).dot(viewpoint_.ray(corners[0])) < 0;
        }
        if (!seen) continue;
        mesh_.apply(*collapse);
        break;
      }
    }
  }

  bool is_spike(VertexId v) const {
    const SmallVector<HalfEdgeId> fan = mesh_.fan(v);
    return std::all_of(fan.begin(), fan.end(),
                       [&](HalfEdgeId h) { return frontality(face_of(h)) < 2 * kSteepFace; }) &&
           std::any_of(fan.begin(), fan.end(),
                       [&](HalfEdgeId h) { return std::abs(mesh_.bend(h)) > kSheetFold; });
  }

  bool is_well_seen(const Corners& corners) const {
    return area_normal(corners).normalized().dot(viewpoint_.ray(corners[0])) < -kEdgeOnFace;
  }

  /// Where the mesh turns back on itself, the steeper face is a short veil.
  void cut_folds(Flags& removed) const {
    for (const HalfEdgeId h : mesh_.edges()) {
      if (mesh_.on_boundary(h) || std::abs(mesh_.bend(h)) < kSheetFold) continue;
      const FaceId a = face_of(h), b = face_of(mesh_.twin(h));
      const FaceId steeper = frontality(a) < frontality(b) ? a : b;
      // A small fold is within the tolerance, and reduction smooths it, but a hole would stay.
      if (!removed[a] && !removed[b] &&
          box_of(mesh_.corners(steeper)).diagonal().norm() > kDeepestShadow)
        removed[steeper] = true;
    }
  }

  /// A height map's wall is joined up, but none of it was scanned.
  bool is_bare_wall(FaceId f) const {
    const Box box = box_of(mesh_.corners(f));
    return !viewpoint_.sensor && box.sizes().z() > 2 * kBare * pitch(f) &&
           frontality(f) < kSteepFace;
  }

  Verdict judge(const std::vector<FaceId>& region, bool close_small) const {
    double depth = 0;
    bool by_chance = true;
    for (const FaceId f : region) {
      for (int k = 0; k < 3; ++k)
        if (mesh_.on_boundary(side_of(f, k))) return Verdict::kOpen;
      if (viewpoint_.sensor && frontality(f) < kSteepFace &&
          depths_[f] > std::max(kSurelyBare * pitch(f), kDeepestShadow / 2))
        return Verdict::kOpen;
      depth = std::max(depth, depths_[f]);
      by_chance = by_chance && depths_[f] < kSurelyBare * pitch(f);
    }
    if (by_chance) return Verdict::kScanned;
    const double deepest = viewpoint_.sensor ? kDeepestShadow : kDeepestClearing;
    return close_small && depth < deepest ? Verdict::kFilled : Verdict::kOpen;
  }

  /// What is close to the sensor has few faces, but very many points.
  Flags crumbs() const {
    Flags found(bare_.size());
    for (const std::vector<FaceId>& piece : regions_of(mesh_, Flags(bare_.size(), true))) {
      double points = 0;
      for (const FaceId f : piece)
        points += area_normal(mesh_.corners(f)).norm() / 2 / square(pitch(f));
      if (count(piece) >= kCrumbFaces || points >= kCrumbPointShare * points_) continue;
      for (const FaceId f : piece) found[f] = true;
    }
    return found;
  }

  /// Whether the face on this rim edge is a sliver as seen, or hangs from a silhouette.
  bool is_ragged(HalfEdgeId h) const {
    const Vec3 tip = viewpoint_.chart(mesh_.point(mesh_.opposite(h)));
    if (angle_between(viewpoint_.chart(mesh_.point(mesh_.from(h))) - tip,
                      viewpoint_.chart(mesh_.point(mesh_.to(h))) - tip) > kSliverAngle)
      return true;
    const auto folds = [&](HalfEdgeId side) {
      return !mesh_.on_boundary(side) && std::abs(mesh_.bend(side)) > kFoldedRim;
    };
    return viewpoint_.sensor && frontality(face_of(h)) < kSteepFace &&
           (folds(next(h)) || folds(previous(h)));
  }

  bool peel_slivers() {
    bool peeled = false;
    for (const HalfEdgeId h : mesh_.edges()) {
      if (!mesh_.alive(face_of(h)) || !mesh_.on_boundary(h) || !is_ragged(h)) continue;
      const bool ear = mesh_.on_boundary(next(h)) || mesh_.on_boundary(previous(h));
      if (!ear && mesh_.on_boundary(mesh_.opposite(h))) continue;
      mesh_.apply({.removed = {face_of(h)}});
      peeled = true;
    }
    return peeled;
  }

  Viewpoint viewpoint_;
  int points_;
  Coverage coverage_;
  HalfEdgeMesh mesh_;
  std::vector<double> depths_;
  Flags bare_;
};

}  // namespace

Solid range_mesh(const CleanScan& scan, bool close_small) {
  return RangeMesher(scan).run(close_small);
}

}  // namespace alphasolid
