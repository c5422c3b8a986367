#include "../meshes.h"
#include "io/sample_faces.h"
#include "reading.h"
#include "sample_files.h"

namespace alphasolid {
namespace {

using namespace sample_files;

TEST(ReadScan, EveryFormatIsKnownByItsContent) {
  for (const File& file : all())
    EXPECT_TRUE(has_the_three_points(read(file.bytes, "misnamed.xyz"))) << file.reader;
}

TEST(ReadScan, FacesSurviveASkippedVertex) {
  const ScanFile file = read(text_ply());
  EXPECT_EQ(file.skipped, 1);
  EXPECT_EQ(file.faces, std::vector<Triangle>({{0, 1, 2}}));
  EXPECT_EQ(field(file, "Heat"), std::vector<float>({20, 21, 22}));
  EXPECT_EQ(read(obj()).faces, file.faces);
}

TEST(ReadScan, ColourIsFrom0To255HoweverItWasStored) {
  for (const std::string& bytes : {text_pcd(), binary_pcd(), compressed_pcd(), las(), off()}) {
    const ScanFile file = read(bytes);
    for (int point = 0; point < 3; ++point) {
      EXPECT_FLOAT_EQ(field(file, "red")[point], 10) << file.format;
      EXPECT_FLOAT_EQ(field(file, "blue")[point], 30) << file.format;
    }
  }
}

TEST(ReadScan, LasKeepsStandardAndExtraAttributes) {
  const ScanFile file = read(las());
  EXPECT_EQ(field(file, "intensity")[0], 900);
  EXPECT_EQ(field(file, "return_number")[0], 2);
  EXPECT_EQ(field(file, "number_of_returns")[0], 3);
  EXPECT_EQ(field(file, "classification")[0], 6);
  EXPECT_EQ(field(file, "echo")[0], -1.5);
}

TEST(ReadScan, AFieldOfOneE57ScanIsAGapInTheOther) {
  const ScanFile file = read(e57());
  EXPECT_EQ(field(file, "heat")[1], 8);
  EXPECT_TRUE(std::isnan(field(file, "heat")[2]));
  EXPECT_EQ(file.unit, "m");
}

TEST(ReadScan, ADamagedE57PageFailsItsChecksum) {
  EXPECT_EQ(E57Pages::checksum("123456789"), 0xe3069283);  // The published check value.
  std::string bytes = e57();
  bytes[100] ^= 1;
  EXPECT_TRUE(is_refused(bytes, "checksum"));
}

TEST(ReadScan, ACutFileSaysSo) {
  for (const File& file : all()) {
    if (file.reader == "table" || file.reader == "obj") continue;  // Neither says how long it is.
    const std::string name = file.reader == "binary-stl" ? "scan.stl" : "scan";
    EXPECT_TRUE(is_refused(file.bytes.substr(0, file.bytes.size() - 12), "cut short", name))
        << file.reader;
  }
  EXPECT_TRUE(is_refused("4\n1 2 3\n4 5 6\n7 8 9\n", "after 3 of its 4 points", "scan.pts"));
}

/// A header followed by as many zeros as it announces.
class HugeFile : public ByteSource {
 public:
  std::uint64_t size() const override { return 12'000'000'100; }
  void read(std::uint64_t offset, std::span<char> into) const override {
    ASSERT_EQ(offset, 0);
    const std::string_view header =
        "ply\nformat binary_little_endian 1.0\nelement vertex 999999999\nproperty float x\n"
        "property float y\nproperty float z\nend_header\n";
    std::copy(header.begin(), header.end(), into.begin());
  }
};

TEST(ReadScan, TooManyPointsAreRefusedFromTheHeaderAlone) {
  Progress progress;
  EXPECT_THROW(read_scan(HugeFile(), "huge.ply", {}, progress), InputError);
}

TEST(ReadScan, OtherFilesAreNamedForWhatTheyAre) {
  EXPECT_TRUE(is_refused("", "empty"));
  EXPECT_TRUE(is_refused("\x89PNG\r\n", "PNG image"));
  EXPECT_TRUE(is_refused("PK\x03\x04", "workbook"));
  EXPECT_TRUE(is_refused(std::string(300, '\1'), "recognised"));
}

TEST(SampleFaces, CoversACoarseMeshEvenlyAndLeavesAFineOne) {
  const Mesh cube = cube_mesh(), torus = torus_mesh(150);
  ScanFile file{.scan = {.points = cube.vertices, .fields = {{"x", {}}}}, .faces = cube.triangles};
  for (const Vec3& vertex : cube.vertices)
    file.scan.fields[0].values.push_back(static_cast<float>(vertex.x()));
  const Scan scan = sample_faces(file).value_or(Scan());
  int in_window = 0;
  for (int i = 0; i < count(scan.points); ++i) {
    ASSERT_NEAR(scan.points[i].cwiseAbs().maxCoeff(), 0.5, 1e-12);
    ASSERT_NEAR(scan.fields[0].values[i], scan.points[i].x(), 1e-6);
    if ((scan.points[i] - Vec3(0.1, 0.2, 0.5)).norm() < 0.1) ++in_window;
  }
  EXPECT_NEAR(in_window, count(scan.points) * kPi * 0.01 / 6, 10);
  EXPECT_GT(in_window, 100);
  EXPECT_FALSE(sample_faces({.scan = {.points = torus.vertices}, .faces = torus.triangles}));
}

}  // namespace
}  // namespace alphasolid
