#include "inspect/slice.h"

#include <algorithm>
#include <map>
#include <set>

namespace alphasolid::inspect {
namespace {

/// In diameters: crossings this far from a vertex are still distinct in single precision.
constexpr double kClearance = 5e-7;

/// The least rise that leaves every height clear of the plane.
double clear_level(std::vector<double> heights) {
  constexpr double kMostRise = 200 * kClearance;
  std::erase_if(heights, [](double height) { return std::abs(height) > kMostRise; });
  std::sort(heights.begin(), heights.end());
  double level = 0;
  for (const double height : heights)
    if (std::abs(height - level) < kClearance) level = height + kClearance;
  return level;
}

struct Passage {
  int triangle;
  Edge exit;
};

/// By the edge that each enters at: the one that runs downward round its triangle.
std::map<Edge, Passage> passages_of(const Mesh& mesh, const Flags& above) {
  std::map<Edge, Passage> passages;
  for (int t = 0; t < count(mesh.triangles); ++t) {
    Edge entry = {-1, -1}, exit = entry;
    for (int k = 0; k < 3; ++k) {
      const int from = mesh.triangles[t][k], to = mesh.triangles[t][(k + 1) % 3];
      if (above[from] > above[to]) entry = {from, to};
      if (above[from] < above[to]) exit = {to, from};
    }
    if (entry[0] >= 0) passages[entry] = {t, exit};
  }
  return passages;
}

/// Uses up the passages that it goes through.
Contour trace_contour(const Mesh& mesh, const Plane& plane, const Edge start,
                      std::map<Edge, Passage>& passages) {
  Contour contour;
  Edge edge = start;
  do {
    const Vec3 &top = mesh.vertices[edge[0]], &bottom = mesh.vertices[edge[1]];
    const double share = plane.signedDistance(top) / plane.normal().dot(top - bottom);
    const auto passage = passages.extract(edge);
    contour.crossings.push_back(
        {edge, share, top + share * (bottom - top), passage ? passage.mapped().triangle : -1});
    if (!passage) break;
    edge = passage.mapped().exit;
  } while (edge != start);
  return contour;
}

}  // namespace

Slice slice(const Mesh& mesh, const Plane& plane) {
  std::vector<double> heights;
  heights.reserve(mesh.vertices.size());
  for (const Vec3& vertex : mesh.vertices) heights.push_back(plane.signedDistance(vertex));
  const double level = clear_level(heights);
  Slice found{.plane = Plane(plane.normal(), plane.offset() - level)};
  for (const double height : heights) found.above.push_back(height > level ? 1 : 0);

  std::map<Edge, Passage> passages = passages_of(mesh, found.above);
  std::set<Edge> on_rims;
  for (const auto& [entry, passage] : passages) on_rims.insert(entry);
  for (const auto& [entry, passage] : passages) on_rims.erase(passage.exit);
  for (const Edge& start : on_rims)
    found.contours.push_back(trace_contour(mesh, found.plane, start, passages));
  while (!passages.empty())
    found.contours.push_back(trace_contour(mesh, found.plane, passages.begin()->first, passages));
  return found;
}

}  // namespace alphasolid::inspect
