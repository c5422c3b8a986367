#include "implicit/fit/faults.h"

#include <algorithm>

#include "geometry/parallel.h"
#include "implicit/fit/cell_fit.h"

namespace alphasolid {
namespace {

/// `fault(vertex, foot)` for each vertex, where `foot` is on the solid.
template <class Fault>
std::vector<double> judge_vertices(const Mesh& mesh, const Guide& guide, const Fault& fault) {
  constexpr int kGrain = 1024;
  std::vector<double> faults(mesh.vertices.size());
  parallel_ranges(count(faults), kGrain, [&](int begin, int end) {
    Foot foot;
    for (int v = begin; v < end; ++v) {
      foot = guide.distance_to()(mesh.vertices[v], foot.triangle).foot;
      faults[v] = fault(v, foot);
    }
  });
  return faults;
}

std::vector<Vec3> places_above(double threshold, const std::vector<double>& faults,
                               const std::vector<Vec3>& places) {
  std::vector<Vec3> above;
  for (int k = 0; k < count(faults); ++k)
    if (faults[k] > threshold) above.push_back(places[k]);
  return above;
}

}  // namespace

std::vector<double> missed_sites(const SplineFunction& function, const SiteBins& bins,
                                 const Sites& sites) {
  std::vector<double> badness(function.cells.size());
  const auto judge = [&](int cell) {
    badness[cell] = cell_badness(function.cells[cell], function.tetrahedra, cell, bins, sites);
  };
  parallel_for(count(badness), judge, 32);
  return badness;
}

std::vector<Vec3> stray_sheets(const Contour& contour, const Guide& guide) {
  const Mesh& mesh = contour.mesh;
  const auto excess = [&](int v, const Foot& foot) {
    const double beyond = std::sqrt(foot.squared_distance) - guide.leeway(foot);
    return beyond > 0 ? guide.beyond_added_sites(mesh.vertices[v]) : beyond;
  };
  return places_above(0, judge_vertices(mesh, guide, excess), mesh.vertices);
}

std::vector<Vec3> turned_sheets(const Contour& contour, const SplineFunction& function,
                                const SiteBins& bins, const Guide& guide) {
  constexpr double kNearlyWorst = 0.7;
  const Sites& sites = guide.sites();
  std::vector<double> turns = judge_vertices(contour.mesh, guide, [&](int v, const Foot& foot) {
    return angle_between(contour.normals[v], guide.normal_at(foot));
  });
  std::vector<Vec3> places = contour.mesh.vertices;
  for (int site = 0; site < count(sites.points); ++site) {
    const CellPoint& place = bins.place(site);
    turns.push_back(function.cells[place.cell].may_vanish()
                        ? angle_between(function.gradient(place), sites.normals[site])
                        : kPi);
    places.push_back(sites.points[site]);
  }
  const double worst = *std::max_element(turns.begin(), turns.end());
  return places_above(std::min(kPi / 2, kNearlyWorst * worst), turns, places);
}

}  // namespace alphasolid
