#include "align/align.h"

#include <algorithm>

#include "align/agreement.h"
#include "align/assembly.h"
#include "align/icp.h"
#include "geometry/error.h"
#include "geometry/parallel.h"
#include "geometry/statistics.h"
#include "geometry/subsample.h"

namespace alphasolid {
namespace {

/// The views in steps, each about its own centre.
struct ScaledViews {
  double step = 1;
  std::vector<Vec3> centres;
  std::vector<Assembly::Piece> pieces;

  /// The model has the coordinates of the first view.
  Vec3 to_model(const Vec3& point) const { return (point - centres[0]) / step; }
  Vec3 to_view(const Vec3& point, int view) const { return (point - centres[view]) / step; }

  Pose motion_of(int view, const Pose& pose) const {
    Pose motion = pose;
    motion.translation() = centres[0] + step * pose.translation() - pose.linear() * centres[view];
    return motion;
  }
};

/// A typical view gets some hundreds of coarse surfels, and the largest no more than a few
/// thousand.
double step_of(const std::vector<std::vector<Vec3>>& views) {
  constexpr int kSurfels = 600, kPointsForEach = 8;
  std::vector<double> steps(views.size());
  parallel_for(
      count(views),
      [&](int v) {
        const std::vector<Vec3> some = at_most(views[v], 20 * kSurfels);
        steps[v] = side_for(some, std::clamp(count(some) / kPointsForEach, 1, kSurfels));
      },
      1);
  const double step = std::max(median(steps), *std::max_element(steps.begin(), steps.end()) / 2);
  return step > 0 ? step : 1;
}

ScaledViews scaled_views(const Scan& scan, int most_points, Progress& progress) {
  progress.report("Sampling the views", 0);
  std::vector<std::vector<Vec3>> points;
  ScaledViews scaled;
  for (const View& view : scan.views) {
    points.push_back(at_most(std::span(scan.points).subspan(view.begin, view.size()), most_points));
    scaled.centres.push_back(points.back()[0]);
  }
  scaled.step = step_of(points);
  scaled.pieces.resize(points.size());
  parallel_for(
      count(points),
      [&](int v) {
        const std::vector<int> even = one_per_cell(points[v], scaled.step);
        Vec3 sum = Vec3::Zero();
        for (const int i : even) sum += points[v][i] - points[v][0];
        scaled.centres[v] += sum / count(even);
        for (Vec3& point : points[v]) point = scaled.to_view(point, v);
        std::optional<Vec3> sensor = scan.views[v].sensor;
        if (sensor) sensor = scaled.to_view(*sensor, v);
        scaled.pieces[v].surfels = Surfels::of_view(points[v], sensor);
        progress.check();
      },
      1);
  for (int v = 0; v < count(points); ++v)
    scaled.pieces[v].given = Eigen::Translation3d(scaled.to_model(scaled.centres[v]));
  return scaled;
}

Pose pose_from(const PickedPoints& picked, const ScaledViews& scaled) {
  const auto frame_of = [](const std::array<Vec3, 3>& corners) {
    const Vec3 normal = area_normal(corners[0], corners[1], corners[2]);
    if (normal.norm() < 1)
      throw InputError("The three points lie on one line. Pick them farther apart, in a triangle.");
    Pose frame(Eigen::Translation3d((corners[0] + corners[1] + corners[2]) / 3));
    const Vec3 x = (corners[0] - frame.translation()).normalized(), z = normal.normalized();
    frame.linear() << x, z.cross(x), z;
    return frame;
  };
  std::array<Vec3, 3> own, placed;
  for (int k = 0; k < 3; ++k) {
    own[k] = scaled.to_view(picked.own[k], picked.view);
    placed[k] = scaled.to_model(picked.placed[k]);
  }
  return frame_of(placed) * frame_of(own).inverse();
}

}  // namespace

std::vector<ViewAlignment> align_views(const Scan& scan, const std::vector<PickedPoints>& picks,
                                       Progress& progress) {
  constexpr int kMostPoints = 60'000;
  if (scan.views.size() < 2) return std::vector(scan.views.size(), ViewAlignment{Placing::kFixed});
  ScaledViews scaled = scaled_views(scan, kMostPoints, progress);
  Assembly assembly(std::move(scaled.pieces), progress);
  assembly.grow();
  for (const PickedPoints& picked : picks)
    if (picked.view >= 0 && picked.view < count(scan.views))
      assembly.place_by_hand(picked.view, pose_from(picked, scaled));

  const std::vector<Assembly::Piece>& pieces = assembly.pieces();
  std::vector<int> order;
  for (int v = 0; v < count(pieces); ++v)
    if (is_placed(pieces[v].placing))
      order.insert(pieces[v].placing == Placing::kFixed ? order.begin() : order.end(), v);
  std::vector<PlacedView> placed;
  placed.reserve(order.size());
  for (const int v : order) placed.push_back({&pieces[v].surfels, pieces[v].pose});
  progress.report("Tightening the views", 0);
  tighten_together(placed, progress);

  std::vector<ViewAlignment> found(pieces.size());
  for (int v = 0; v < count(pieces); ++v) found[v].placing = pieces[v].placing;
  for (int k = 0; k < count(order); ++k) {
    ViewAlignment& view = found[order[k]];
    if (placed[k].pose.matrix() != pieces[order[k]].given.matrix())
      view.motion = scaled.motion_of(order[k], placed[k].pose);
    view.overlap = placed[k].overlap;
    view.residual = placed[k].residual * scaled.step;
  }
  return found;
}

bool is_out_of_register(const Scan& scan, Progress& progress) {
  constexpr int kMostPoints = 12'000, kSurfelsTried = 200, kNeighbours = 8;
  if (scan.views.size() < 2) return false;
  const std::vector<Assembly::Piece> pieces = scaled_views(scan, kMostPoints, progress).pieces;
  Flags astray(pieces.size());
  parallel_for(
      count(pieces),
      [&](int v) {
        double shared = 0, clashing = 0;
        for (int other = std::max(v - kNeighbours, 0); other < v; ++other) {
          const Agreement agreed =
              agreement(pieces[v].surfels, pieces[other].surfels,
                        pieces[other].given.inverse() * pieces[v].given, kSurfelsTried);
          shared += agreed.shared;
          clashing += agreed.clashing;
        }
        astray[v] = clashing > 0.1 * shared + 0.02 * count(pieces[v].surfels.coarse());
      },
      1);
  return std::count(astray.begin(), astray.end(), 1) > 0;
}

}  // namespace alphasolid
