#include "brep/fit/fit_brep.h"

#include <algorithm>
#include <set>

#include "brep/fit/partition.h"
#include "brep/fit/planes.h"
#include "brep/fit/point_feet.h"
#include "brep/fit/samples.h"
#include "brep/fit/stitch.h"
#include "brep/outline.h"
#include "brep/shells.h"
#include "geometry/parallel.h"

namespace alphasolid {
namespace brep {
namespace {

// In tolerances.
constexpr double kFaceAccuracy = 0.15;
constexpr double kEdgeGap = 0.0014;  // Between an edge and its faces.
constexpr double kEdgeAccuracy = 0.0006;

constexpr double kKink = radians(0.8);
/// In squared tolerances: the weight of the sample that draws a face to a missed point.
constexpr double kMissedArea = 300;
constexpr int kMostLayouts = 24, kMostMendings = 3;

class BrepFit {
 public:
  BrepFit(const Surface& surface, std::span<const Vec3> points, const BrepOptions& options,
          Progress& progress)
      : dense_(surface, options.tolerance),
        atlas_(dense_),
        points_(points),
        options_(options),
        progress_(progress) {}

  FittedBrep run() {
    find_planes(atlas_, options_.tolerance);
    cut_into_graphs(atlas_);
    join_graphs(atlas_);
    for (int round = 1;; ++round) {
      progress_.report("Fitting faces", 1 - 1.0 / round);
      const bool last = round == kMostLayouts;
      layout_ = lay_out(atlas_, options_.tolerance);
      if (!last && untangle(layout_.tangled, 1)) continue;
      const std::vector<int> unfit = fit_faces();
      if (!last && split(unfit)) continue;

      Seams seams(dense_.mesh, layout_, faces_, options_.tolerance);
      feet_.clear();
      join_faces(seams, take_loose_faces());
      const std::vector<int> tangled = tangled_faces();
      if (!last && (untangle(tangled, kMostCaution) || bend_missed_planes())) continue;
      for (int mending = 0; mending < kMostMendings; ++mending) {
        const Flags loose = draw_to_missed_points();
        if (std::count(loose.begin(), loose.end(), 1) == 0) break;
        join_faces(seams, loose);
      }
      // Where drawing did not help, an edge has moved away from the point.
      if (!last && untangle(faces_to_revise(), kMostCaution)) continue;
      return assemble(seams);
    }
  }

 private:
  double accuracy() const { return kFaceAccuracy * options_.tolerance; }

  bool split(const std::vector<int>& charts) {
    const auto was_split = [&](int chart) { return split_chart(atlas_, chart); };
    return std::count_if(charts.begin(), charts.end(), was_split) > 0;
  }

  /// Their edges will keep closer to their borders. One that has been tangled more often than
  /// `patience` is split. False if nothing is left to try.
  bool untangle(const std::vector<int>& charts, int patience) {
    bool changed = false;
    for (const int chart : charts) {
      const int tangles = ++atlas_[chart].tangles;
      const bool reshaped = tangles > patience && split_chart(atlas_, chart);
      if (!reshaped && tangles > kMostCaution) continue;
      if (chart < count(covers_)) covers_[chart].clear();
      changed = true;
    }
    return changed;
  }

  std::vector<Vec3> planned_outline(int chart) const {
    std::vector<Vec3> points;
    for (const Loop& loop : layout_.loops[chart])
      for (const auto& [border, forward] : loop)
        points.insert(points.end(), layout_.routes[border].points.begin(),
                      layout_.routes[border].points.end());
    return points;
  }

  /// Fits each face whose triangles have changed. Gives the charts that are too much for one.
  std::vector<int> fit_faces() {
    std::vector<std::vector<FaceId>> covers(atlas_.size());
    for (int t = 0; t < count(layout_.owners); ++t) covers[layout_.owners[t]].emplace_back(t);
    covers_.resize(covers.size());
    fresh_.resize(covers.size());
    faces_.resize(covers.size(), {HeightField(Plane{Vec3::Zero(), Vec3::UnitZ()})});
    Flags failed(covers.size());
    const auto fit = [&](int index) {
      const Chart& chart = atlas_[index];
      if (covers[index].empty()) covers[index] = chart.triangles;
      const std::vector<Vec3> outline = planned_outline(index);
      if (covers[index] == covers_[index] && faces_[index].surface.reaches(outline) &&
          faces_[index].surface.is_plane() == chart.plane.has_value())
        return;
      progress_.check();
      fresh_[index] = 1;
      faces_[index] = chart.plane ? FittedFace{HeightField(*chart.plane)}
                                  : face_over(dense_, covers[index], chart.axis, outline);
      failed[index] = !chart.plane && !fit_face(faces_[index], accuracy());
      covers_[index] = std::move(covers[index]);
    };
    parallel_for(count(covers), fit, 1);
    std::vector<int> unfit;
    for (int chart = 0; chart < count(failed); ++chart)
      if (failed[chart]) unfit.push_back(chart);
    return unfit;
  }

  /// The fresh ones and their neighbours.
  Flags take_loose_faces() {
    Flags loose = fresh_;
    for (const Border& border : layout_.borders)
      if (const auto [left, right] = border.charts; right >= 0 && (fresh_[left] || fresh_[right]))
        loose[left] = loose[right] = 1;
    fresh_.assign(fresh_.size(), 0);
    return loose;
  }

  void join_faces(Seams& seams, const Flags& loose) {
    constexpr int kPointsInSpan = 5;
    const StitchGoals goals{accuracy(), kEdgeGap * options_.tolerance, kKink};
    Flags moved = stitch(faces_, seams, loose, goals, progress_);
    curves_.resize(layout_.borders.size());
    edge_points_.resize(curves_.size());
    const auto follow = [&](int b) {
      const int left = layout_.borders[b].charts[0], right = layout_.borders[b].charts[1];
      const Vec3 &first = seams.corners()[seams.ends(b)[0]].point,
                 &last = seams.corners()[seams.ends(b)[1]].point;
      if (!feet_.empty() && !moved[left] && (right < 0 || !moved[right]) &&
          first == edge_points_[b].front() && last == edge_points_[b].back())
        return;
      const Route& route = layout_.routes[b];
      curves_[b] = seams.curve(b, kEdgeAccuracy * options_.tolerance);
      edge_points_[b] = curves_[b].trace(route.straight ? count(route.points) : kPointsInSpan);
    };
    parallel_for(count(curves_), follow, 4);
    find_feet(points_, dense_, layout_, faces_, edge_points_, moved, feet_);
  }

  /// Those whose outline crosses itself or runs off their surface.
  std::vector<int> tangled_faces() const {
    Flags tangled(atlas_.size());
    const auto check = [&](int chart) {
      const Outline outline(atlas_[chart].axis, layout_.loops[chart],
                            [&](int border) { return std::span(edge_points_[border]); });
      tangled[chart] = !outline.tangled_edges().empty();
      for (const auto& [border, forward] : layout_.loops[chart].front())
        if (!faces_[chart].surface.reaches(edge_points_[border])) tangled[chart] = 1;
    };
    parallel_for(atlas_.size(), check, 4);
    std::vector<int> charts;
    for (int chart = 0; chart < atlas_.size(); ++chart)
      if (tangled[chart]) charts.push_back(chart);
    return charts;
  }

  bool is_missed(const PointFoot& foot) const { return foot.offset.norm() > options_.reach; }

  /// Those that miss a point, and those that the drawing has tangled.
  std::vector<int> faces_to_revise() const {
    const std::vector<int> tangled = tangled_faces();
    std::set<int> faces(tangled.begin(), tangled.end());
    for (const PointFoot& foot : feet_)
      if (is_missed(foot)) faces.insert(foot.face);
    return {faces.begin(), faces.end()};
  }

  /// Makes splines of the planes that break the promise.
  bool bend_missed_planes() {
    bool any = false;
    for (const PointFoot& foot : feet_) {
      if (!is_missed(foot) || !atlas_[foot.face].plane) continue;
      atlas_[foot.face] = {atlas_[foot.face].triangles};
      any = true;
    }
    if (any) cut_into_graphs(atlas_);
    return any;
  }

  /// Gives a spline a heavy sample by each point that it misses. Gives the faces that should move.
  Flags draw_to_missed_points() {
    const double weight = kMissedArea * square(options_.tolerance);
    Flags drawn(faces_.size());
    for (int i = 0; i < count(feet_); ++i) {
      FittedFace& face = faces_[feet_[i].face];
      if (!is_missed(feet_[i]) || face.surface.is_plane()) continue;
      const Vec3 offset = feet_[i].offset.cast<double>();
      const Vec3 goal = points_[i] - (options_.reach - accuracy() / 2) * offset.normalized();
      face.samples.push_back({goal, face.surface.nearest(goal).normal, weight});
      drawn[feet_[i].face] = 1;
    }
    return drawn;
  }

  FittedBrep assemble(const Seams& seams) const {
    FittedBrep result{.tangled_faces = count(tangled_faces())};
    Brep& brep = result.brep;
    for (const Corner& corner : seams.corners()) brep.vertices.push_back(corner.point);
    for (int b = 0; b < count(curves_); ++b) {
      const Border& border = layout_.borders[b];
      Edge& edge = brep.edges.emplace_back(Edge{seams.ends(b), Line{}, border.sharp});
      if (!layout_.routes[b].straight) edge.curve = curves_[b].geometry();
      const HeightField &left = faces_[border.charts[0]].surface,
                        &right = border.charts[1] < 0 ? left : faces_[border.charts[1]].surface;
      for (const Vec3& point : edge_points_[b]) {
        brep.gap = std::max({brep.gap, left.distance(point), right.distance(point)});
        if (!border.sharp)
          result.largest_kink =
              std::max(result.largest_kink,
                       angle_between(left.over(point).normal, right.over(point).normal));
      }
    }
    for (int chart = 0; chart < atlas_.size(); ++chart) {
      const HeightField& surface = faces_[chart].surface;
      Face& face = brep.faces.emplace_back(Face{surface.geometry(), layout_.loops[chart]});
      for (const Loop& loop : face.loops)
        for (const auto& [edge, forward] : loop)
          for (const int v : brep.edges[edge].vertices)
            face.feet[v] = surface.nearest(brep.vertices[v]).position;
    }
    gather_shells(dense_.mesh.compact(), layout_.owners, brep);
    double squares = 0;
    for (int i = 0; i < count(feet_); ++i) {
      const double distance = feet_[i].offset.norm();
      squares += square(distance);
      if (distance > options_.promise) ++result.outside;
      if (distance <= result.max_deviation) continue;
      result.max_deviation = distance;
      result.worst = points_[i];
    }
    result.rms_deviation = std::sqrt(squares / std::max(count(feet_), 1));
    return result;
  }

  DenseMesh dense_;
  Atlas atlas_;
  std::span<const Vec3> points_;
  BrepOptions options_;
  Progress& progress_;

  Layout layout_;
  std::vector<FittedFace> faces_;
  std::vector<std::vector<FaceId>> covers_;  // The triangles that each was fitted to.
  Flags fresh_;  // The faces that have not been stitched since they were fitted.
  std::vector<Curve> curves_;
  std::vector<std::vector<Vec3>> edge_points_;
  std::vector<PointFoot> feet_;
};

}  // namespace
}  // namespace brep

FittedBrep fit_brep(const Surface& surface, std::span<const Vec3> points,
                    const BrepOptions& options, Progress& progress) {
  return brep::BrepFit(surface, points, options, progress).run();
}

}  // namespace alphasolid
