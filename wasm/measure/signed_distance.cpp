#include "measure/signed_distance.h"

namespace alphasolid {

Vec3 SignedDistance::outward_at(const Foot& foot) const {
  if (foot.weights.minCoeff() > 0) return mesh_.area_normal(foot.triangle);

  const Triangle& triangle = mesh_.triangles[foot.triangle];
  int heaviest = 0;
  foot.weights.maxCoeff(&heaviest);
  const int vertex = triangle[heaviest];
  int edge_end = -1;  // Stays so if the foot is the vertex itself.
  for (int k = 0; k < 3; ++k)
    if (k != heaviest && foot.weights[k] > 0) edge_end = triangle[k];

  Vec3 sum = Vec3::Zero();
  for (const int corner : corners_.at(vertex)) {
    const int next = vertex_after(mesh_, corner, 1), last = vertex_after(mesh_, corner, 2);
    if (edge_end >= 0 && next != edge_end && last != edge_end) continue;
    const Vec3 u = mesh_.vertices[next] - mesh_.vertices[vertex];
    const Vec3 v = mesh_.vertices[last] - mesh_.vertices[vertex];
    sum += (edge_end >= 0 ? 1 : angle_between(u, v)) * u.cross(v).normalized();
  }
  return sum;
}

SignedFoot SignedDistance::operator()(const Vec3& query, int guess) const {
  const Foot foot = tree_.nearest(query, guess);
  const double distance = std::sqrt(foot.squared_distance);
  return {foot, outward_at(foot).dot(query - foot.point) < 0 ? -distance : distance};
}

}  // namespace alphasolid
