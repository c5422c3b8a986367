#include "solid/cells/alpha_family.h"

#include <algorithm>

#include "geometry/parallel.h"
#include "measure/topology.h"

namespace alphasolid {
namespace {

/// A radius whose square is surely not below `alpha`.
double radius_for(double alpha) { return std::sqrt(std::max(alpha, 0.0)) * (1 + 1e-9); }

}  // namespace

AlphaFamily::AlphaFamily(const Samples& samples)
    : cells_(triangulate(samples.points, samples.weights)), face_alphas_(cells_.cells.size()) {
  // The lower cell decides, so that rounding cannot make the two sides of a face disagree.
  parallel_for(count(face_alphas_), [&](int c) {
    for (int k = 0; k < 4; ++k) {
      const int other = cells_.cells[c].neighbours[k];
      if (other != kNoCell && other < c) continue;
      face_alphas_[c][k] = cells_.face_alpha(c, k);
      for (int j = 0; other != kNoCell && j < 4; ++j)
        if (cells_.cells[other].neighbours[j] == c) face_alphas_[other][j] = face_alphas_[c][k];
    }
  });
}

Mesh AlphaFamily::shape(double radius) const {
  const double alpha = square(radius);
  const auto holds = [&](int c) { return c != kNoCell && cells_.cell_alpha(c) <= alpha; };
  Mesh mesh{.vertices = cells_.points};
  for (int c = 0; c < count(cells_.cells); ++c) {
    for (int k = 0; k < 4; ++k) {
      const int other = cells_.cells[c].neighbours[k];
      if (face_alphas_[c][k] <= alpha && !holds(other) && (holds(c) || other < c))
        mesh.triangles.push_back(cells_.cells[c].face(k));
    }
  }
  return mesh;
}

Labels AlphaFamily::solid(double radius) const { return solid_at_alpha(square(radius)); }

Labels AlphaFamily::solid_at_alpha(double alpha) const {
  Labels labels(cells_.cells.size());
  Flags marked(labels.size());
  std::vector<int> layer, next_layer;
  for (int c = 0; c < count(labels); ++c)
    for (int k = 0; k < 4; ++k)
      if (cells_.cells[c].neighbours[k] == kNoCell)
        (face_alphas_[c][k] > alpha ? layer : next_layer).push_back(c);

  for (bool inside = false; !layer.empty() || !next_layer.empty(); inside = !inside) {
    while (!layer.empty()) {
      const int c = layer.back();
      layer.pop_back();
      // A cell of the alpha shape is solid, however many of them lie around it.
      if (marked[c] || (!inside && cells_.cell_alpha(c) <= alpha)) {
        if (!marked[c]) next_layer.push_back(c);
        continue;
      }
      marked[c] = true;
      labels[c] = inside;
      for (int k = 0; k < 4; ++k) {
        const int other = cells_.cells[c].neighbours[k];
        if (other == kNoCell || marked[other]) continue;
        const bool same =
            face_alphas_[c][k] > alpha || (inside && cells_.cell_alpha(other) <= alpha);
        (same ? layer : next_layer).push_back(other);
      }
    }
    std::swap(layer, next_layer);
  }
  return labels;
}

bool AlphaFamily::is_one_whole_body(const Labels& labels) const {
  for (int v = 0; v < cells_.samples; ++v) {
    const auto star = cells_.star(v);
    if (!star.empty() && std::none_of(star.begin(), star.end(), [&](int c) { return labels[c]; }))
      return false;
  }
  const Topology found = topology(boundary(cells_, labels));
  return found.manifold && found.components == 1;
}

double AlphaFamily::searched_radius() const {
  std::vector<double> alphas = {square(largest_radius())};
  for (const auto& faces : face_alphas_) alphas.insert(alphas.end(), faces.begin(), faces.end());
  std::sort(alphas.begin(), alphas.end());
  return radius_for(*std::partition_point(alphas.begin(), alphas.end() - 1, [&](double alpha) {
    return !is_one_whole_body(solid_at_alpha(alpha));
  }));
}

double AlphaFamily::largest_radius() const {
  double largest = 0;
  for (int c = 0; c < count(cells_.cells); ++c) largest = std::max(largest, cells_.cell_alpha(c));
  return radius_for(largest);
}

}  // namespace alphasolid
