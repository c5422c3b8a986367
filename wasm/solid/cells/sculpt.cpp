#include "solid/cells/sculpt.h"

#include <algorithm>
#include <optional>
#include <queue>

#include "geometry/parallel.h"

namespace alphasolid {
namespace {

constexpr int kLookAhead = 10;
/// Looking ahead is for notches in sharp edges, so it starts only at a bend like theirs,
constexpr double kNotchBend = radians(40);
/// and gives up on a path that has become this much rougher.
constexpr double kLargestDetour = radians(240);
/// Smaller gains are not worth the moves that they would set off.
constexpr double kLeastSmoothing = radians(2);

class Sculptor {
 public:
  Sculptor(const Triangulation& cells, const Samples& samples, const SculptReach& reach,
           Labels& labels)
      : cells_(cells),
        samples_(samples),
        reach_(reach),
        labels_(labels),
        exposed_(cells.points.size()) {
    for (const Triangle& face : boundary(cells, labels).triangles)
      for (const int v : face) exposed_[v] = true;
  }

  void run() {
    Flags promising(labels_.size());
    parallel_for(
        count(labels_), [&](int c) { promising[c] = is_promising(c); }, 2048);
    for (int c = 0; c < count(labels_); ++c)
      if (promising[c]) enqueue(c);
    while (!queue_.empty()) {
      const int c = queue_.top().second;
      queue_.pop();
      if (const auto vertex = buried_vertex(c)) {
        exposed_[*vertex] = true;
        toggle(c);
        enqueue_around(c);
      } else if (is_promising(c)) {
        smooth_from(c);
      }
    }
  }

 private:
  /// The corners of a cell that lie opposite its boundary faces come first.
  struct Exposure {
    int faces = 0;
    std::array<int, 4> corners;
  };

  Exposure exposure_of(int c) const {
    Exposure found;
    for (int k = 0, last = 3; k < 4; ++k) {
      const bool on_boundary =
          is_inside(labels_, cells_.cells[c].neighbours[k]) != is_inside(labels_, c);
      found.corners[on_boundary ? found.faces++ : last--] = k;
    }
    return found;
  }

  /// The paper's first rule: one boundary face, and a sample behind it that is not on the boundary.
  std::optional<int> buried_vertex(int c) const {
    const auto [faces, corners] = exposure_of(c);
    const int vertex = cells_.cells[c].vertices[corners[0]];
    if (faces != 1 || exposed_[vertex] || cells_.is_scaffold(vertex)) return std::nullopt;
    const Triangle face = cells_.cells[c].face(corners[0]);
    const auto& p = cells_.points;
    if (std::abs(area_normal(p[face[0]], p[face[1]], p[face[2]])
                     .normalized()
                     .dot(p[vertex] - p[face[0]])) > reach_.from_plane * samples_.spacing[vertex])
      return std::nullopt;
    for (const int v : face)
      if (!cells_.is_scaffold(v) && (cells_.points[v] - cells_.points[vertex]).norm() <
                                        reach_.from_corner * samples_.spacing[v])
        return vertex;
    return std::nullopt;
  }

  /// Turns about the edge (a, b), leaving cell `c` opposite its vertex `behind`, to the first
  /// boundary face, and gives that face's third vertex. Nothing, if the edge is not on the
  /// boundary.
  std::optional<int> wing(int c, int a, int b, int behind) const {
    const int start = c;
    for (const bool inside = is_inside(labels_, c);;) {
      const auto& cell = cells_.cells[c];
      const int ahead =
          cell.vertices[6 - cell.index_of(a) - cell.index_of(b) - cell.index_of(behind)];
      c = cell.neighbours[cell.index_of(behind)];
      if (c == kNoCell || is_inside(labels_, c) != inside) return ahead;
      if (c == start) return std::nullopt;
      behind = ahead;
    }
  }

  /// |pi - gamma| for the faces (a, b, left) and (b, a, right).
  double bend(int a, int b, int left, int right) const {
    const auto& p = cells_.points;
    return angle_between(area_normal(p[a], p[b], p[left]), area_normal(p[b], p[a], p[right]));
  }

  /// A cell with two boundary faces: they share (a, b), and changing its label exposes (p, q).
  struct Flip {
    int a, b, p, q;
  };

  /// The paper's second rule, but for smoothness: (p, q) must not be on the boundary yet.
  std::optional<Flip> flip_at(int c) const {
    const auto [faces, corners] = exposure_of(c);
    const auto& [v, neighbours] = cells_.cells[c];
    if (faces != 2) return std::nullopt;
    const Flip flip{v[corners[2]], v[corners[3]], v[corners[0]], v[corners[1]]};
    if (cells_.is_scaffold(*std::max_element(v.begin(), v.end())) ||
        wing(c, flip.p, flip.q, flip.a))
      return std::nullopt;
    return flip;
  }

  /// Definition 6.2: the sum of the bends at the cell's edges after the flip, less that before.
  std::optional<double> roughening(int c) const {
    const auto flip = flip_at(c);
    if (!flip) return std::nullopt;
    const auto [a, b, p, q] = *flip;
    double change = bend(p, q, a, b) - bend(a, b, p, q);
    for (const auto& [end, far_end] : {Edge{a, b}, Edge{b, a}}) {
      for (const auto& [tip, far_tip] : {Edge{p, q}, Edge{q, p}}) {
        const int outer = wing(c, end, tip, far_end).value_or(far_end);
        change += bend(end, tip, far_tip, outer) - bend(end, tip, far_end, outer);
      }
    }
    return change;
  }

  bool is_promising(int c) const {
    if (buried_vertex(c)) return true;
    const auto flip = flip_at(c);
    if (!flip) return false;
    const double now = bend(flip->a, flip->b, flip->p, flip->q);
    return now > kNotchBend || (now > kLeastSmoothing && roughening(c) < -kLeastSmoothing);
  }

  /// Flips `c`, and then the best cell that each flip lays bare, until the sum is a gain.
  void smooth_from(int c) {
    std::vector<int> path;
    double total = 0;
    for (auto change = roughening(c); change && total + *change < kLargestDetour;) {
      total += *change;
      toggle(path.emplace_back(c));
      if (total < -kLeastSmoothing) {
        for (const int done : path) enqueue_around(done);
        return;
      }
      if (count(path) == kLookAhead) break;
      change.reset();
      for (const int other : cells_.cells[path.back()].neighbours) {
        if (other == kNoCell || labels_[other] == labels_[path.back()]) continue;
        const auto next = roughening(other);
        if (next && (!change || next < change)) std::tie(change, c) = std::tie(next, other);
      }
    }
    for (const int done : path) toggle(done);
  }

  void toggle(int c) { labels_[c] = !labels_[c]; }

  /// The larger a cell's empty ball, the likelier that it belongs to the other side.
  void enqueue(int c) { queue_.emplace(cells_.cell_alpha(c), c); }

  void enqueue_around(int c) {
    for (const int other : cells_.cells[c].neighbours)
      if (other != kNoCell) enqueue(other);
  }

  const Triangulation& cells_;
  const Samples& samples_;
  SculptReach reach_;
  Labels& labels_;
  Flags exposed_;
  std::priority_queue<std::pair<double, int>> queue_;
};

}  // namespace

void sculpt(const Triangulation& cells, const Samples& samples, const SculptReach& reach,
            Labels& labels) {
  Sculptor(cells, samples, reach, labels).run();
}

}  // namespace alphasolid
