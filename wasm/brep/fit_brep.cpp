#include "brep/fit_brep.h"

#include <algorithm>
#include <map>

#include "brep/borders.h"
#include "brep/outline.h"
#include "brep/shells.h"
#include "geometry/parallel.h"
#include "geometry/triangle_tree.h"

namespace alphasolid {
namespace brep {
namespace {

// In tolerances.
constexpr double kFaceAccuracy = 0.1;
constexpr double kStraightness = 0.1;
constexpr double kEdgeAccuracy = 0.002;
constexpr double kGap = 0.005;  // Between an edge and its faces.

/// In steps of the mesh, for a border that is not a crease.
constexpr int kBorderSmoothing = 12, kCreaseSmoothing = 3;
/// Against the samples inside, which may move a little to let the edges lie on the face.
constexpr double kEdgeWeight = 300;
constexpr double kEdgeNormalLength = 0.7;
/// Between faces at a smooth edge. A face that misses this or the gap gets more knots, once.
constexpr double kKink = radians(1);
constexpr int kMostRounds = 12;

/// What is known of a chart's face from one round to the next.
struct Draft {
  std::optional<HeightField> surface;  // Missing until it is fitted.
  std::vector<Sample> samples;
  int missed = 0;   // How often it broke the promise.
  int tangled = 0;  // How often its outline crossed itself.
};

class BrepFit {
 public:
  BrepFit(const Surface& surface, std::span<const Vec3> points, const BrepOptions& options)
      : dense_(surface),
        atlas_(dense_),
        points_(points),
        options_(options),
        drafts_(atlas_.size()) {
    for (int chart = 0; chart < atlas_.size(); ++chart)
      if (const auto plane = plane_of(atlas_, chart, options.tolerance);
          plane && atlas_.is_simple(chart))
        drafts_[chart].surface = HeightField::plane(*plane);
  }

  FittedBrep run(Progress& progress) {
    for (int round = 1;; ++round) {
      progress.report("Fitting faces", 1 - 1.0 / round);
      fit_faces(progress);
      borders_ = trace_borders(atlas_);
      faces_.clear();
      for (const Draft& draft : drafts_) faces_.push_back(draft.surface.value());
      fit_edges();
      const bool last = round == kMostRounds;
      if (!last && untangle(tangled_charts())) continue;
      draw_faces_to_edges(true);
      fit_edges();
      draw_faces_to_edges(false);
      const std::vector<int> tangled = tangled_charts();
      if (!last && untangle(tangled)) continue;

      FittedBrep result{.tangled_faces = count(tangled)};
      if (const std::vector<int> missed = measure_points(result); !last && !missed.empty()) {
        for (const int chart : missed) drafts_[chart] = {.missed = drafts_[chart].missed + 1};
        continue;
      }
      assemble(result);
      return result;
    }
  }

 private:
  bool split(int chart) {
    if (!atlas_.split(chart)) return false;
    drafts_[chart] = {.missed = drafts_[chart].missed};
    drafts_.resize(atlas_.size(), Draft(drafts_[chart]));
    return true;
  }

  std::vector<int> tangled_charts() {
    std::vector<int> tangled;
    for (int chart = 0; chart < atlas_.size(); ++chart)
      if (!arrange_loops(borders_.loops[chart], faces_[chart], curves_)) tangled.push_back(chart);
    return tangled;
  }

  /// Their edges will be smoothed less, and if that has been tried they are split.
  bool untangle(const std::vector<int>& charts) {
    for (const int chart : charts)
      if (++drafts_[chart].tangled > 2) split(chart);
    return !charts.empty();
  }

  /// Gives every chart a surface, splitting those that one does not fit.
  void fit_faces(Progress& progress) {
    for (bool any_split = true; any_split;) {
      progress.check();
      for (int chart = 0; chart < atlas_.size(); ++chart)
        while (!drafts_[chart].surface && !(atlas_.is_graph(chart) && atlas_.is_simple(chart)) &&
               split(chart))
          continue;
      Flags failed(atlas_.size());
      const auto fit = [&](int chart) {
        Draft& draft = drafts_[chart];
        if (draft.surface) return;
        draft.samples = atlas_.samples(chart, false);
        draft.surface.emplace(atlas_.axis(chart), atlas_.samples(chart, true));
        failed[chart] = !draft.surface->fit(
            draft.samples, kFaceAccuracy * options_.tolerance / (1 + 2 * draft.missed));
      };
      parallel_for(atlas_.size(), fit, 1);
      any_split = false;
      for (int chart = 0; chart < count(failed); ++chart)
        if (failed[chart] && split(chart)) any_split = true;
    }
  }

  Few<const HeightField*> faces_at(VertexId vertex) const {
    Few<const HeightField*> around;
    for (const HalfEdgeId h : dense_.mesh.fan(vertex))
      if (const HeightField* face = &faces_[atlas_.chart_of(face_of(h))];
          std::find(around.begin(), around.end(), face) == around.end())
        around.push_back(face);
    return around;
  }

  /// Planes cannot give way, so it ends exactly on those.
  Vec3 settled(VertexId vertex) const {
    Few<const HeightField*> around = faces_at(vertex);
    const Vec3 point = settle(dense_.mesh.point(vertex), {around.data(), around.size()});
    around.erase(std::remove_if(around.begin(), around.end(),
                                [](const auto* face) { return !face->is_plane(); }),
                 around.end());
    return settle(point, {around.data(), around.size()});
  }

  EdgeCurve curve_along(const Border& border) const {
    std::vector<Vec3> path;
    path.reserve(border.path.size());
    for (const VertexId vertex : border.path) path.push_back(dense_.mesh.point(vertex));
    path.front() = settled(border.path.front());
    path.back() = settled(border.path.back());
    std::vector<const HeightField*> faces;
    int tangled = 0;
    for (const int chart : border.charts) {
      if (chart < 0) continue;
      faces.push_back(&faces_[chart]);
      tangled = std::max(tangled, drafts_[chart].tangled);
    }
    const int smoothing =
        (border.sharp ? kCreaseSmoothing : kBorderSmoothing) / (1 + 2 * tangled * tangled);
    return fit_edge(path, faces,
                    {.sharp = border.sharp,
                     .smoothing = std::max(smoothing, 1),
                     .straightness = tangled > 0 ? 0 : kStraightness * options_.tolerance,
                     .accuracy = kEdgeAccuracy * options_.tolerance});
  }

  /// The face again, drawn to its edges, and at smooth ones to the mean normal.
  HeightField drawn_to_edges(int chart, bool may_add_knots) const {
    HeightField face = faces_[chart];
    if (face.is_plane()) return face;
    std::vector<Sample> samples = drafts_[chart].samples;
    const int inner = count(samples);
    for (const Loop& loop : borders_.loops[chart]) {
      for (const EdgeUse& use : loop) {
        const Border& border = borders_.borders[use.edge];
        const HeightField& other = border.sharp ? face : faces_[border.charts[use.forward ? 1 : 0]];
        for (const Vec3& point : curves_[use.edge].points)
          samples.push_back({point,
                             (face.over(point).normal + other.over(point).normal).normalized(),
                             kEdgeWeight, border.sharp ? 0 : kEdgeNormalLength});
      }
    }
    const auto is_met = [&](const Sample& sample) {
      return face.distance(sample.position) < kGap * options_.tolerance &&
             (sample.normal_length == 0 ||
              angle_between(face.over(sample.position).normal, sample.normal) < kKink / 2);
    };
    face.refit(samples);
    if (may_add_knots && !std::all_of(samples.begin() + inner, samples.end(), is_met) &&
        face.add_knots())
      face.refit(samples);
    return face;
  }

  void draw_faces_to_edges(bool may_add_knots) {
    std::vector<HeightField> drawn = faces_;
    parallel_for(
        count(drawn), [&](int chart) { drawn[chart] = drawn_to_edges(chart, may_add_knots); }, 1);
    faces_ = std::move(drawn);
  }

  void fit_edges() {
    curves_.resize(borders_.borders.size());
    parallel_for(
        count(curves_), [&](int e) { curves_[e] = curve_along(borders_.borders[e]); }, 4);
  }

  /// Gives the charts near which a point breaks the promise.
  std::vector<int> measure_points(FittedBrep& result) const {
    constexpr int kGrain = 1024;
    Mesh on_faces = dense_.mesh.compact();
    parallel_for(count(on_faces.vertices),
                 [&](int v) { on_faces.vertices[v] = settled(VertexId(v)); });
    const TriangleTree tree(on_faces);
    std::vector<std::pair<float, int>> found(points_.size());
    parallel_ranges(count(points_), kGrain, [&](int begin, int end) {
      Foot foot;
      for (int i = begin; i < end; ++i) {
        foot = tree.nearest(points_[i], foot.triangle);
        const int chart = atlas_.chart_of(FaceId(foot.triangle));
        found[i] = {(faces_[chart].nearest(foot.point).position - points_[i]).norm(), chart};
      }
    });
    std::vector<int> missed;
    double squares = 0;
    for (const auto& [distance, chart] : found) {
      squares += square(distance);
      result.max_deviation = std::max<double>(result.max_deviation, distance);
      if (distance > options_.promise && std::count(missed.begin(), missed.end(), chart) == 0)
        missed.push_back(chart);
    }
    result.rms_deviation = std::sqrt(squares / std::max(count(found), 1));
    return missed;
  }

  void assemble(FittedBrep& result) const {
    Brep& brep = result.brep;
    std::map<int, int> numbers;
    const auto vertex_at = [&](VertexId vertex, const Vec3& point) {
      const auto [entry, is_new] = numbers.try_emplace(vertex, count(brep.vertices));
      if (is_new) brep.vertices.push_back(point);
      return entry->second;
    };
    for (int e = 0; e < count(curves_); ++e) {
      const auto& [path, charts, sharp] = borders_.borders[e];
      const auto& [curve, points] = curves_[e];
      brep.edges.push_back(
          {{vertex_at(path.front(), points.front()), vertex_at(path.back(), points.back())},
           curve,
           sharp});
      const HeightField &left = faces_[charts[0]],
                        &right = charts[1] < 0 ? left : faces_[charts[1]];
      for (const Vec3& point : points) {
        brep.gap = std::max({brep.gap, left.distance(point), right.distance(point)});
        if (!sharp)
          result.largest_kink =
              std::max(result.largest_kink,
                       angle_between(left.over(point).normal, right.over(point).normal));
      }
    }
    for (int chart = 0; chart < atlas_.size(); ++chart)
      brep.faces.push_back({faces_[chart].geometry(), borders_.loops[chart]});
    gather_shells(atlas_, brep);
  }

  DenseMesh dense_;
  Atlas atlas_;
  std::span<const Vec3> points_;
  BrepOptions options_;
  std::vector<Draft> drafts_;

  // Of the round under way.
  Borders borders_;
  std::vector<HeightField> faces_;
  std::vector<EdgeCurve> curves_;
};

}  // namespace
}  // namespace brep

FittedBrep fit_brep(const Surface& surface, std::span<const Vec3> points,
                    const BrepOptions& options, Progress& progress) {
  return brep::BrepFit(surface, points, options).run(progress);
}

}  // namespace alphasolid
