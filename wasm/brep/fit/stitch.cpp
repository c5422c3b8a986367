#include "brep/fit/stitch.h"

#include <algorithm>

#include "brep/fit/constraints.h"
#include "geometry/parallel.h"

namespace alphasolid::brep {
namespace {

constexpr int kMostStitchRounds = 8;
constexpr int kMostStitchedControls = 2000;
constexpr double kKinkEmphasis = 4, kWeakShare = 0.02;
constexpr double kTiesInSpan = 3.5;
/// Faces that meet at a wider angle have a sound intersection, and need no constraint.
constexpr double kShallow = radians(20), kTooShallow = radians(15);
/// In the faces' accuracies: how far the constraints may pull one from a sample, and its narrowest
/// span. Narrower ones would let constraints that contradict each other crumple a face.
constexpr double kStitchSlack = 2.5;
constexpr double kNarrowestSpan = 4;

/// In diameters, about that of a sample. However fine the knots, a constraint has to outweigh
/// those.
constexpr double kLeastWidth = 0.008;
constexpr double kNoLimit = kInfinity;

/// The constraints along the edges, with what it takes to judge them.
struct Stitches {
  struct Place {
    Vec3 along;    // The edge's direction.
    double limit;  // For the difference of the constraint's probes.
  };

  void add(const Constraint& constraint, const Place& place) {
    constraints.push_back(constraint);
    places.push_back(place);
  }

  std::vector<Constraint> constraints;
  std::vector<Place> places;
};

/// How many spans an edge crosses in a unit of length, along each side of a face.
Vec2 spans_crossed(const HeightField& surface, const std::array<int, 2>& spans, const Vec3& along) {
  const Vec3 way = (surface.axes() * along).cwiseAbs();
  return {way.x() / surface.width(0, spans[0]), way.y() / surface.width(1, spans[1])};
}

class Stitcher {
 public:
  Stitcher(std::vector<FittedFace>& faces, Seams& seams, const StitchGoals& goals)
      : faces_(faces), seams_(seams), goals_(goals) {}

  /// With constraints that are only this `share` as strong as the goals ask for.
  void pull(const Flags& free, double share) {
    std::vector<Constraint> constraints;
    for (const Stitches& stitches : stitches_round(free))
      constraints.insert(constraints.end(), stitches.constraints.begin(),
                         stitches.constraints.end());
    pin_corners(free, constraints);
    for (Constraint& constraint : constraints) constraint.weight *= share;
    fit_with_constraints(constraints, free, faces_);
    seams_.settle_corners(free);
  }

  /// Adds knots where the `moved` faces miss a goal. Gives the faces that should move next.
  Flags refine(const Flags& moved) {
    std::vector<SpanFlags> spans;
    for (const FittedFace& face : faces_) spans.push_back(face.surface.no_spans());
    phase_ = std::fmod(phase_ + std::numbers::phi, 1);  // Looks between the last constraints.
    for (const auto& [constraints, places] : stitches_round(moved)) {
      for (int k = 0; k < count(constraints); ++k) {
        if (std::abs(constraints[k].first.value - constraints[k].second.value) <= places[k].limit)
          continue;
        for (const Probe& probe : {constraints[k].first, constraints[k].second})
          if (is_spline(probe.face)) flag_crossed(probe, places[k].along, spans[probe.face]);
      }
    }
    Flags free(faces_.size());
    const auto halve = [&](int face) {
      HeightField& surface = faces_[face].surface;
      if (surface.is_plane()) return;
      if (moved[face]) flag_misses(faces_[face], kStitchSlack * goals_.accuracy, spans[face]);
      for (int side = 0; side < 2; ++side)
        for (int span = 0; span < count(spans[face][side]); ++span)
          if (surface.width(side, span) < 2 * kNarrowestSpan * goals_.accuracy)
            spans[face][side][span] = 0;
      const int controls = controls_after(spans[face]);
      free[face] = controls > surface.controls() && controls <= kMostStitchedControls;
      if (free[face]) surface.halve(spans[face]);
    };
    parallel_for(count(faces_), halve, 4);
    return free;
  }

 private:
  bool is_spline(int face) const { return face >= 0 && !faces_[face].surface.is_plane(); }

  void flag_crossed(const Probe& probe, const Vec3& along, SpanFlags& spans) const {
    const HeightField& surface = faces_[probe.face].surface;
    const Vec2 crossed = spans_crossed(surface, probe.spans, along);
    for (int side = 0; side < 2; ++side)
      if (2 * crossed[side] >= crossed[1 - side]) spans[side][probe.spans[side]] = 1;
  }

  /// A miss of this `limit` costs as much as a miss of the accuracy does over this `area`.
  double weight_for(double limit, double area) const {
    return area * square(goals_.accuracy / limit);
  }

  std::vector<Stitches> stitches_round(const Flags& chosen) const {
    const std::vector<Border>& borders = seams_.layout().borders;
    std::vector<Stitches> all(borders.size());
    const auto is_chosen = [&](int face) { return is_spline(face) && chosen[face]; };
    const auto sew = [&](int b) {
      const auto [left, right] = borders[b].charts;
      if ((is_chosen(left) || is_chosen(right)) && (right >= 0 || seams_.is_held(b)))
        all[b] = stitches_along(b);
    };
    parallel_for(count(all), sew, 4);
    return all;
  }

  Stitches stitches_along(int b) const {
    constexpr double kNudge = 1e-3;
    const int route_steps = count(seams_.layout().routes[b].points) - 1;
    Stitches stitches;
    for (double t = 0;;) {
      const Vec3 point = seams_.route(b, t),
                 velocity = (seams_.route(b, t + kNudge) - point) / kNudge;
      const double speed = velocity.norm();
      double crossed = 0, width = kLeastWidth;
      for (const int face : seams_.layout().borders[b].charts) {
        if (!is_spline(face)) continue;
        const HeightField& surface = faces_[face].surface;
        const std::array<int, 2> spans = surface.spans_under(point);
        crossed = std::max(crossed, spans_crossed(surface, spans, velocity).maxCoeff());
        width = std::max(width, std::sqrt(surface.width(0, spans[0]) * surface.width(1, spans[1])));
      }
      const double step = 1 / std::max(kTiesInSpan * crossed, route_steps / 2.0);
      add_stitch(b, t, velocity / speed, step * speed * width, stitches);
      if (t == 1) return stitches;
      t = std::min(t + (t == 0 ? 0.25 + 0.75 * phase_ : 1) * step, 1.0);
    }
  }

  void add_stitch(int b, double t, const Vec3& along, double area, Stitches& stitches) const {
    const Border& border = seams_.layout().borders[b];
    const int left = border.charts[0], right = border.charts[1];
    const double gap_weight = weight_for(goals_.gap, area);
    Vec3 point = seams_.route(b, t);
    if (seams_.is_held(b)) {
      for (const int face : border.charts)
        if (is_spline(face))
          stitches.add({gap_weight, Probe::distance(faces_, face, point)}, {along, goals_.gap});
      return;
    }
    const double angle =
        border.sharp ? angle_between(normal(left, point), normal(right, point)) : 0;
    if (angle > kShallow) return;
    point = seams_.between(b, t);
    // An edge runs midway between two splines.
    const double apart = (is_spline(left) && is_spline(right) ? 2 : 1) * goals_.gap;
    stitches.add(
        {gap_weight, Probe::distance(faces_, left, point), Probe::distance(faces_, right, point)},
        {along, angle > kTooShallow ? kNoLimit : apart});
    if (border.sharp) return;
    const Vec3 across = (normal(left, point) + normal(right, point)).cross(along).normalized();
    stitches.add(
        {kKinkEmphasis * weight_for(goals_.kink, area), Probe::lean(faces_, left, point, across),
         Probe::lean(faces_, right, point, across)},
        {along, goals_.kink});
  }

  Vec3 normal(int face, const Vec3& point) const { return faces_[face].surface.over(point).normal; }

  /// Faces that meet at creases need not have a point in common, unless they are held to one.
  void pin_corners(const Flags& free, std::vector<Constraint>& constraints) const {
    for (const Corner& corner : seams_.corners()) {
      for (const int face : corner.faces) {
        if ((!corner.sharp && corner.room > 0) || !is_spline(face) || !free[face]) continue;
        const Probe probe = Probe::distance(faces_, face, corner.point);
        const HeightField& surface = faces_[face].surface;
        const double area = surface.width(0, probe.spans[0]) * surface.width(1, probe.spans[1]);
        constraints.push_back({weight_for(goals_.gap, std::max(area, square(kLeastWidth))), probe});
      }
    }
  }

  std::vector<FittedFace>& faces_;
  Seams& seams_;
  StitchGoals goals_;
  double phase_ = 0;  // Shifts the constraints along their edges.
};

}  // namespace

Flags stitch(std::vector<FittedFace>& faces, Seams& seams, Flags loose, const StitchGoals& goals,
             Progress& progress) {
  Stitcher stitcher(faces, seams, goals);
  Flags moved(faces.size());
  Flags settled = loose;
  for (auto& flag : settled) flag = !flag;
  seams.hold_strays(settled);
  // Weak constraints first let both sides of an edge find their place together.
  stitcher.pull(loose, kWeakShare);
  for (int round = 1; std::count(loose.begin(), loose.end(), 1) > 0; ++round) {
    progress.check();
    stitcher.pull(loose, 1);
    const Flags newly_tied = seams.hold_strays(loose);
    for (int face = 0; face < count(faces); ++face) moved[face] |= loose[face];
    loose = round < kMostStitchRounds ? stitcher.refine(loose) : Flags(faces.size());
    for (int face = 0; face < count(faces); ++face) loose[face] |= newly_tied[face];
  }
  return moved;
}

}  // namespace alphasolid::brep
