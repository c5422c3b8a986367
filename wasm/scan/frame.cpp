#include "scan/frame.h"

#include <algorithm>
#include <vector>

namespace alphasolid {
namespace {

constexpr int kPointsPerBox = 16;

/// Branch and bound over boxes about the halves, quarters and so on of points that are in spatial
/// order.
class FarthestPair {
 public:
  explicit FarthestPair(std::span<const Vec3> points) : points_(points) {
    build(0, count(points));
    search(0, 0);
  }

  double distance() const { return best_; }

 private:
  struct Node {
    Box box;
    int begin, end;
    int second = 0;  // The first child follows its parent. Zero for a leaf.
  };

  int build(int begin, int end) {
    const int node = count(nodes_);
    nodes_.push_back({Box(), begin, end});
    if (end - begin <= kPointsPerBox) {
      for (int i = begin; i < end; ++i) nodes_[node].box.extend(points_[i]);
      return node;
    }
    build(begin, begin + (end - begin) / 2);
    const int second = build(begin + (end - begin) / 2, end);
    nodes_[node].second = second;
    nodes_[node].box = nodes_[node + 1].box.merged(nodes_[second].box);
    return node;
  }

  double bound(int a, int b) const {
    const Box &p = nodes_[a].box, &q = nodes_[b].box;
    return (p.max() - q.min()).cwiseMax(q.max() - p.min()).norm();
  }

  void search(int a, int b) {
    if (bound(a, b) <= kDiameterSlack * best_) return;
    if (nodes_[a].end - nodes_[a].begin < nodes_[b].end - nodes_[b].begin) std::swap(a, b);
    if (nodes_[a].second == 0) {
      double squared = 0;
      for (int i = nodes_[a].begin; i < nodes_[a].end; ++i)
        for (int j = nodes_[b].begin; j < nodes_[b].end; ++j)
          squared = std::max(squared, (points_[i] - points_[j]).squaredNorm());
      best_ = std::max(best_, std::sqrt(squared));
      return;
    }
    int likelier = a + 1, other = nodes_[a].second;
    if (bound(other, b) > bound(likelier, b)) std::swap(likelier, other);
    search(likelier, b);
    search(other, b);
  }

  std::span<const Vec3> points_;
  std::vector<Node> nodes_;
  double best_ = 0;
};

/// At most this many points are compared; on a denser scan the rest add next to nothing.
constexpr int kMostCompared = 60000;

}  // namespace

Frame frame_of(std::span<const Vec3> points) {
  const int stride = 1 + count(points) / kMostCompared;
  Box box;
  for (const Vec3& point : points) box.extend(point);
  const auto nearer = [centre = Vec3(box.center())](const Vec3& a, const Vec3& b) {
    return (a - centre).squaredNorm() < (b - centre).squaredNorm();
  };
  std::vector<Vec3> outermost;
  for (int i = 0; i < count(points); i += stride) {
    const auto run = points.subspan(i, std::min(stride, count(points) - i));
    outermost.push_back(*std::max_element(run.begin(), run.end(), nearer));
  }
  return {box.center(), FarthestPair(outermost).distance()};
}

}  // namespace alphasolid
