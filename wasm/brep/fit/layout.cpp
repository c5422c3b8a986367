#include "brep/fit/layout.h"

#include <algorithm>
#include <numeric>
#include <set>

#include "brep/outline.h"
#include "geometry/parallel.h"

namespace alphasolid::brep {
namespace {

Outline outline_of(const Atlas& atlas, const Layout& layout, int chart) {
  return {atlas[chart].axis, layout.loops[chart],
          [&](int border) { return std::span(layout.routes[border].points); }};
}

/// Starts from the plainest routes, and gives more detail to those that spoil an outline.
void find_routes(const Atlas& atlas, double tolerance, Layout& layout) {
  std::vector<int> pending(layout.borders.size()), details(layout.borders.size());
  std::iota(pending.begin(), pending.end(), 0);
  layout.routes.resize(pending.size());
  std::vector<std::vector<int>> spoilers(atlas.size());
  while (!pending.empty()) {
    const auto route = [&](int k) {
      const int border = pending[k];
      layout.routes[border] =
          route_along(atlas, layout.borders[border], tolerance, details[border]);
    };
    parallel_for(count(pending), route, 8);
    Flags changed(atlas.size());
    for (const int border : pending)
      for (const int chart : layout.borders[border].charts)
        if (chart >= 0) changed[chart] = 1;
    const auto check = [&](int chart) {
      if (changed[chart]) spoilers[chart] = outline_of(atlas, layout, chart).tangled_edges();
    };
    parallel_for(atlas.size(), check, 4);

    std::set<int> again;
    for (const std::vector<int>& borders : spoilers)
      for (const int border : borders)
        if (!layout.routes[border].finest) again.insert(border);
    for (const int border : again) details[border] = layout.routes[border].detail + 1;
    pending.assign(again.begin(), again.end());
  }
  for (int chart = 0; chart < atlas.size(); ++chart)
    if (!spoilers[chart].empty()) layout.tangled.push_back(chart);
}

/// The triangles of other charts that lie inside this one's outline.
std::vector<FaceId> gained_by(const Atlas& atlas, int chart, const Outline& outline) {
  const std::vector<Facet>& facets = atlas.dense().facets;
  std::vector<FaceId> gained;
  std::set<FaceId> tried;
  const auto spread_from = [&](FaceId face) {
    for (const FaceId other : facets[face].beyond)
      if (other.valid() && atlas.chart_of(other) != chart && tried.insert(other).second &&
          outline.contains(facets[other].centre))
        gained.push_back(other);
  };
  for (const FaceId face : atlas[chart].triangles) spread_from(face);
  for (int k = 0; k < count(gained); ++k)
    if (facets[gained[k]].normal.dot(atlas[chart].axis) > 0) spread_from(gained[k]);
  return gained;
}

void share_out_triangles(const Atlas& atlas, Layout& layout) {
  const double least_rise = std::cos(radians(75));
  const std::vector<Facet>& facets = atlas.dense().facets;
  std::vector<std::vector<FaceId>> gains(atlas.size());
  const auto survey = [&](int chart) {
    const Outline outline = outline_of(atlas, layout, chart);
    gains[chart] = gained_by(atlas, chart, outline);
    layout.loops[chart].front().swap(layout.loops[chart][outline.outer_loop()]);
  };
  parallel_for(atlas.size(), survey, 1);
  for (int t = 0; t < count(facets); ++t) layout.owners.push_back(atlas.chart_of(FaceId(t)));
  for (int chart = 0; chart < atlas.size(); ++chart) {
    const auto too_steep = [&](FaceId face) {
      return facets[face].normal.dot(atlas[chart].axis) < least_rise;
    };
    if (std::erase_if(gains[chart], too_steep) > 0 &&
        std::count(layout.tangled.begin(), layout.tangled.end(), chart) == 0)
      layout.tangled.push_back(chart);
    for (const FaceId face : gains[chart]) layout.owners[face] = chart;
  }
}

}  // namespace

Layout lay_out(const Atlas& atlas, double tolerance) {
  Borders traced = trace_borders(atlas);
  drop_short_borders(atlas, traced);
  Layout layout{.borders = std::move(traced.borders), .loops = std::move(traced.loops)};
  find_routes(atlas, tolerance, layout);
  share_out_triangles(atlas, layout);
  return layout;
}

}  // namespace alphasolid::brep
