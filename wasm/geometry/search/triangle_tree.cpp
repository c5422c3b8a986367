#include "geometry/search/triangle_tree.h"

namespace alphasolid {
namespace {

std::vector<Box> boxes_of(const Mesh& mesh) {
  std::vector<Box> boxes(mesh.triangles.size());
  for (int t = 0; t < count(boxes); ++t) boxes[t] = box_of(mesh.corners(t));
  return boxes;
}

}  // namespace

TriangleTree::TriangleTree(const Mesh& mesh) : mesh_(mesh), boxes_(boxes_of(mesh)) {}

Foot TriangleTree::nearest(const Vec3& query, int guess, double near_enough) const {
  Foot best;
  const auto try_triangle = [&](int triangle) {
    const Corners corners = mesh_.corners(triangle);
    const Vec3 weights = nearest_weights(corners, query);
    const Vec3 point = point_at(corners, weights);
    const double squared = (point - query).squaredNorm();
    if (squared < best.squared_distance) best = {triangle, weights, point, squared};
  };
  const auto reach = [&] {
    return best.squared_distance > square(near_enough) ? best.squared_distance : 0;
  };
  if (guess >= 0) try_triangle(guess);
  if (reach() == 0) return best;
  boxes_.approach(query, reach(), [&](int triangle) {
    if (triangle != guess) try_triangle(triangle);
    return reach();
  });
  return best;
}

void TriangleTree::overlapping(const Box& box, std::vector<int>& found) const {
  found.clear();
  boxes_.overlapping(box, found);
}

}  // namespace alphasolid
