#include "cad/join/spline_face.h"

#include <algorithm>

#include "brep/fit/face_fit.h"

namespace alphasolid::cad {
namespace {

constexpr int kMostFreeFormControls = 2200, kMostKnotRounds = 12;
/// In spacings: the step between a hem's samples, and the narrowest span.
constexpr double kHemStep = 0.12, kNarrowestKnots = 0.2;
/// A hem's sample weighs as much as this many squared spacings of the chart.
constexpr double kHemWeight = 600;
/// In the normal along a smooth hem, against that in its position, and in a vertex's rough normal.
constexpr double kHemTrust = 0.01, kVertexTrust = 0.3;

/// Flags the spans that the hems cross where the surface misses them.
void flag_gaps(const brep::HeightField& surface, std::span<const brep::Sample> hem, double gap,
               brep::SpanFlags& spans) {
  for (int k = 1; k < count(hem); ++k) {
    if ((surface.over(hem[k].position).position - hem[k].position).norm() <= gap) continue;
    const std::array<int, 2> under = surface.spans_under(hem[k].position);
    const Vec3 way = (surface.axes() * (hem[k].position - hem[k - 1].position)).cwiseAbs();
    const Vec2 crossed(way.x() / surface.width(0, under[0]), way.y() / surface.width(1, under[1]));
    for (int side = 0; side < 2; ++side)
      if (3 * crossed[side] >= crossed[1 - side]) spans[side][under[side]] = 1;
  }
}

}  // namespace

brep::HeightField fit_spline_face(const LabelledMesh& plan, const Vertices& chart,
                                  std::span<const Hem> hems, double accuracy, double gap) {
  constexpr int kLeastSteps = 12;
  constexpr double kLeastRise = 0.2;
  const int label = plan.labels[chart[0]];
  const Vec3& view = plan.carriers[label].view;
  std::vector<brep::Sample> inner, on_hems, all;
  for (const Hem& hem : hems) {
    const double length = brep::Polyline(brep::points_along(hem.path, 4 * kLeastSteps)).length();
    const int steps = kLeastSteps + static_cast<int>(length / (kHemStep * plan.spacing));
    for (int k = 0; k <= steps; ++k) {
      const double t = 1.0 * k / steps;
      const bool steered = hem.normal && hem.normal(t).dot(view) > kLeastRise;
      on_hems.push_back({hem.path(t), steered ? hem.normal(t) : view,
                         kHemWeight * square(plan.spacing), steered ? kHemTrust : 0});
    }
  }
  for (const int v : chart) {
    if (plan.normals[v].dot(view) < kLeastRise) continue;
    all.push_back({plan.position(v), plan.normals[v], plan.areas[v], kVertexTrust});
    // One at the border may lie beyond the hem, and is not worth knots.
    const SmallVector<VertexId> around = plan.neighbours(v);
    if (std::all_of(around.begin(), around.end(), [&](int w) { return plan.labels[w] == label; }))
      inner.push_back(all.back());
  }
  all.insert(all.end(), on_hems.begin(), on_hems.end());
  std::vector<Vec3> points(all.size());
  std::transform(all.begin(), all.end(), points.begin(), std::mem_fn(&brep::Sample::position));

  brep::FittedFace face{brep::HeightField(view, points), std::move(all)};
  brep::HeightField& surface = face.surface;
  for (int round = 1;; ++round) {
    brep::FaceEquations equations(face);
    surface.add_to_heights(BandCholesky(std::move(equations.matrix)).solve(equations.right));
    brep::SpanFlags spans = surface.no_spans();
    brep::flag_misses({surface, inner}, accuracy, spans);
    flag_gaps(surface, on_hems, gap, spans);
    for (int side = 0; side < 2; ++side)
      for (int span = 0; span < count(spans[side]); ++span)
        if (surface.width(side, span) < 2 * kNarrowestKnots * plan.spacing) spans[side][span] = 0;
    const int controls = brep::controls_after(spans);
    if (controls == surface.controls() || controls > kMostFreeFormControls ||
        round == kMostKnotRounds)
      return surface;
    surface.halve(spans);
  }
}

}  // namespace alphasolid::cad
