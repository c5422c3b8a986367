#include <gtest/gtest.h>

#include "geometry/numerics/random.h"
#include "geometry/search/point_tree.h"
#include "geometry/search/triangle_tree.h"
#include "meshes.h"
#include "geometry/search/cut_at_rank.h"
#include "geometry/search/shortest_paths.h"

namespace alphasolid {
namespace {

TEST(CutAtRank, PartsTheKeysAsSortingDoesHoweverManyAreEqual) {
  Random random(1);
  for (const int size : {1, 2, 3, 33, 500}) {
    for (const int distinct : {1, 3, 1000}) {
      std::vector<int> keys(size);
      for (int& key : keys) key = random.below(distinct);
      std::vector<int> sorted = keys;
      std::sort(sorted.begin(), sorted.end());
      const int rank = random.below(size);
      const int cut = cut_at_rank(std::span(keys), rank, [](int key) { return key; });
      std::sort(keys.begin(), keys.begin() + rank);
      std::sort(keys.begin() + rank, keys.end());
      EXPECT_EQ(keys, sorted);
      EXPECT_TRUE(cut <= sorted[rank] && (rank == 0 || cut >= sorted[rank - 1]));
    }
  }
}

TEST(ShortestPaths, GoTheShortWayRoundARingAndStopAtTheirReach) {
  const auto ring = [](int node, const auto& step) {
    step((node + 1) % 10, 1.0);
    step((node + 9) % 10, 1.0);
  };
  ShortestPaths paths(10);
  EXPECT_EQ(paths.spread(std::vector{1}, ring, 3.5), (std::vector{1, 0, 2, 3, 9, 4, 8}));
  EXPECT_EQ(paths.distance(8), 3);
  EXPECT_EQ(paths.parent(8), 9);
  EXPECT_EQ(paths.distance(6), kInfinity);
}

TEST(PointTree, FindsWhatComparingEveryPointFinds) {
  Random random(1);
  for (const int size : {1, 16, 17, 1023, 1024, 3000}) {
    std::vector<Vec3> points(size);
    for (Vec3& point : points) point = random.in_cube();
    const PointTree tree(points);
    const Vec3 query = random.in_cube();
    std::vector<double> all;
    all.reserve(size);
    for (const Vec3& point : points) all.push_back((point - query).squaredNorm());
    std::sort(all.begin(), all.end());

    std::vector<Neighbour> found;
    tree.nearest(query, 20, found);
    ASSERT_EQ(count(found), std::min(size, 20));
    for (int k = 0; k < count(found); ++k) EXPECT_EQ(found[k].squared_distance, all[k]);
    EXPECT_EQ(tree.nearest(query).squared_distance, all[0]);
    tree.within(query, 0.5, found);
    EXPECT_EQ(count(found), std::upper_bound(all.begin(), all.end(), 0.25) - all.begin());
  }
}

TEST(BoxTree, MissesNoBoxThatMeetsAQueryOrIsNearestToIt) {
  Random random(3);
  for (const int size : {0, 1, 4, 5, 64, 65, 3000}) {
    const auto random_box = [&] {
      const Vec3 corner = random.in_cube();
      return Box(corner).extend(corner + random.in_cube() / 4);
    };
    std::vector<Box> boxes(size);
    std::generate(boxes.begin(), boxes.end(), random_box);
    const BoxTree tree(boxes);
    for (int trial = 0; trial < 20; ++trial) {
      // Touching counts, although single precision cannot tell.
      const Box query = size > trial ? Box(boxes[trial].max()) : random_box();
      const Vec3 point = 2 * random.in_cube();
      std::vector<int> found, meeting;
      double least = 100, seen = least;
      for (int i = 0; i < size; ++i) {
        if (boxes[i].intersects(query)) meeting.push_back(i);
        least = std::min(least, boxes[i].squaredExteriorDistance(point));
      }
      tree.overlapping(query, found);
      std::sort(found.begin(), found.end());
      EXPECT_EQ(found, meeting);
      tree.approach(point, seen, [&](int i) {
        return seen = std::min(seen, boxes[i].squaredExteriorDistance(point));
      });
      EXPECT_EQ(seen, least);
    }
  }
}

TEST(TriangleTree, GivesTheDistanceToACubeFromItsFacesEdgesAndCorners) {
  const TriangleTree tree(cube_mesh());
  Random random(2);
  for (int i = 0; i < 500; ++i) {
    const Vec3 query = random.in_cube();
    const Vec3 beyond = query.cwiseAbs() - Vec3::Constant(0.5);
    const double expected =
        beyond.maxCoeff() > 0 ? beyond.cwiseMax(0.0).norm() : -beyond.maxCoeff();
    EXPECT_NEAR(std::sqrt(tree.nearest(query, i % 12).squared_distance), expected, 1e-12);
  }
}

}  // namespace
}  // namespace alphasolid
