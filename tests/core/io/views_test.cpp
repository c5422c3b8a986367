#include "io/decode/text.h"
#include "io/sample_faces.h"
#include "reading.h"

namespace alphasolid {
namespace {

constexpr int kWidth = 12, kHeight = 9;

/// A pinhole camera's frame of a step, with no return in its second cell, moved by `shift`.
std::string depth_frame(const Vec3& shift, std::string_view viewpoint) {
  std::string text = concat("FIELDS x y z\nWIDTH ", kWidth, "\nHEIGHT ", kHeight, "\nVIEWPOINT ",
                            viewpoint, "\nDATA ascii\n");
  for (int cell = 0; cell < kWidth * kHeight; ++cell) {
    const int column = cell % kWidth, row = cell / kWidth;
    const Vec3 at = shift + (column % 4 < 2 ? 1 : 2) * Vec3(0.1 * column - 0.6, 0.1 * row - 0.4, 1);
    text += cell == 1 ? "nan nan nan\n" : concat(at.x(), " ", at.y(), " ", at.z(), "\n");
  }
  return text;
}

TEST(Views, AnOrganisedCloudHasItsGridAndItsSensor) {
  const ScanFile file = read(depth_frame(Vec3::Zero(), "0 0 0 1 0 0 0"), "frame.pcd");
  ASSERT_EQ(file.scan.views.size(), 1);
  const View& view = file.scan.views[0];
  EXPECT_EQ(view.name, "frame.pcd");
  EXPECT_EQ(view.sensor, Vec3::Zero());
  const Grid grid = view.grid.value_or(Grid());
  EXPECT_EQ(grid.width, kWidth);
  EXPECT_EQ(grid.height, kHeight);
  ASSERT_EQ(grid.cells.size(), kWidth * kHeight - 1);
  EXPECT_EQ(grid.cells[1], 2);
}

TEST(Views, ASensorIsKnownOnlyWhereTheGridCanHaveBeenSeenFromIt) {
  const auto sensor = [](const Vec3& shift, std::string_view viewpoint) {
    return read(depth_frame(shift, viewpoint)).scan.views[0].sensor;
  };
  EXPECT_EQ(sensor({5, 0, 0}, "5 0 0 1 0 0 0"), Vec3(5, 0, 0));
  EXPECT_EQ(sensor({0, 0, 0}, "5 0 0 1 0 0 0"), Vec3::Zero());
  EXPECT_EQ(sensor({5, 0, 0}, "0 0 0 1 0 0 0"), std::nullopt);
  EXPECT_EQ(read("1 2 3\n4 5 6\n").scan.views[0].sensor, std::nullopt);
}

TEST(Views, FollowTheirPointsThroughMergingAndErasing) {
  const std::string scan =
      "2\n2\n0 0 0\n1 0 0\n0 1 0\n0 0 1\n0 1 0 0\n-1 0 0 0\n0 0 1 0\n7 8 9 1\n"
      "1 0 0 .5\n0 0 0 .5\n1 1 0 .5\n1 1 1 .5\n";
  ScanFile file = read("1 2 3\n4 5 6\n", "a.xyz");
  merge(file, read(scan + scan, "b.ptx"));
  const std::vector<View>& views = file.scan.views;
  ASSERT_EQ(views.size(), 3);
  EXPECT_EQ(views[2].name, "b.ptx, scan 2");
  EXPECT_EQ(views[2].sensor, Vec3(7, 8, 9));
  EXPECT_EQ(views[2].grid.value_or(Grid()).cells, std::vector({0, 1, 3}));
  EXPECT_TRUE(file.scan.points[views[2].begin].isApprox(views[2].pose * Vec3::UnitX()));
  EXPECT_EQ(view_of(file.scan, 4), &views[1]);

  erase_points(file.scan, {1, 1, 0, 0, 0, 0, 1, 0});
  ASSERT_EQ(views.size(), 2);
  EXPECT_EQ(views[1].begin, 3);
  EXPECT_EQ(views[1].end, 5);
  EXPECT_EQ(views[1].grid.value_or(Grid()).cells, std::vector({0, 3}));
}

TEST(Views, KeepThePointsThatAreSpreadOverTheirFaces) {
  ScanFile file = read("v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
  merge(file, read("v 0 0 1\nv 1 0 1\nv 0 1 1\nf 1 2 3\n"));
  const Scan scan = sample_faces(file).value_or(Scan());
  ASSERT_EQ(scan.views.size(), 2);
  EXPECT_GT(scan.views[0].size(), 1000);
  for (std::size_t point = 0; point < scan.points.size(); ++point)
    ASSERT_NEAR(scan.points[point].z(), view_of(scan, point) - scan.views.data(), 1e-12);
}

}  // namespace
}  // namespace alphasolid
