#include "align/align.h"

#include <algorithm>

#include "align/agreement.h"
#include "align/assembly.h"
#include "align/icp.h"
#include "geometry/error.h"
#include "geometry/numerics/statistics.h"
#include "geometry/parallel.h"
#include "geometry/points/subsample.h"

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

bool clashes_with_earlier(const std::vector<Assembly::Piece>& pieces, int view) {
  constexpr int kSurfelsTried = 200, kNeighbours = 8;
  const Surfels& own = pieces[view].surfels;
  const Surfels turned = own.side_is_guessed() ? own.turned_over() : own;
  double shared = 0, clashing = 0;
  for (int other = std::max(view - kNeighbours, 0); other < view; ++other) {
    const Pose pose = pieces[other].given.inverse() * pieces[view].given;
    Agreement agreed = agreement(own, pieces[other].surfels, pose, kSurfelsTried);
    // If one of the two was taken from its wrong side, a thin wall looks like two layers.
    const Agreement otherwise = agreement(turned, pieces[other].surfels, pose, kSurfelsTried);
    if (otherwise.shared > agreed.shared ||
        (agreed.overlap < 0.02 && otherwise.clashing < agreed.clashing))
      agreed = otherwise;
    shared += agreed.shared;
    clashing += agreed.clashing;
  }
  return clashing > 0.1 * shared + 0.02 * count(own.coarse());
}

/// Whether it is one side of something, and neither overlaps another view nor goes on from one. A
/// whole object in a file of its own is not adrift, and nor is a front that has only its back.
bool is_adrift(const std::vector<Assembly::Piece>& pieces, int view) {
  constexpr double kNear = 4, kLeastShared = 0.05;
  const Surfels& own = pieces[view].surfels;
  for (int index = 0; index < count(pieces) && !own.sights().empty(); ++index) {
    const Surfels& other = pieces[index].surfels;
    const Pose pose = pieces[index].given.inverse() * pieces[view].given;
    const auto is_with_other = [&](const Surfel& surfel) {
      const Surfel* near = other.nearest(pose * surfel.position, count(pieces) == 2 ? kNear : 0.5);
      return near != nullptr && (count(pieces) == 2 ||
                                 std::abs(near->normal.dot(pose.linear() * surfel.normal)) > 0.9);
    };
    const auto shared = std::count_if(own.coarse().begin(), own.coarse().end(), is_with_other);
    if (index != view && (shared > kLeastShared * count(own.coarse()) || abuts(own, other, pose)))
      return false;
  }
  return !own.sights().empty();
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
  constexpr int kMostPoints = 12'000;
  if (scan.views.size() < 2) return false;
  const std::vector<Assembly::Piece> pieces = scaled_views(scan, kMostPoints, progress).pieces;
  Flags clashing(pieces.size()), adrift(pieces.size());
  parallel_for(
      count(pieces),
      [&](int v) {
        clashing[v] = clashes_with_earlier(pieces, v);
        adrift[v] = is_adrift(pieces, v);
      },
      1);
  return std::count(clashing.begin(), clashing.end(), 1) > 0 ||
         2 * std::count(adrift.begin(), adrift.end(), 1) > count(pieces);
}

}  // namespace alphasolid
