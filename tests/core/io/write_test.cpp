#include "../meshes.h"
#include "io/model_file.h"
#include "io/write_mesh.h"
#include "measure/size.h"
#include "measure/topology.h"
#include "reading.h"

namespace alphasolid {
namespace {

Mesh mesh_in(const WrittenFile& file) {
  const ScanFile found = read(file.bytes);
  return {found.scan.points, found.faces};
}

TEST(Write, PlyAndObjKeepEveryDigit) {
  OutputMesh output{.mesh = torus_mesh(7)};
  for (Vec3& vertex : output.mesh.vertices) vertex += Vec3(5e6, 1e-9, 0);
  for (const auto write : {write_ply, write_obj}) {
    EXPECT_EQ(mesh_in(write(output)).vertices, output.mesh.vertices);
    EXPECT_EQ(mesh_in(write(output)).triangles, output.mesh.triangles);
  }
}

TEST(Write, AFieldsNameCannotBreakAPlyHeader) {
  const ScanFile file = read(write_ply({.mesh = {.vertices = {{1, 2, 3}}},
                                        .fields = {{"a\nend_header", {4}}, {"x", {5}}},
                                        .unit = "in"})
                                 .bytes);
  EXPECT_EQ(field(file, "a_end-header")[0], 4);
  EXPECT_EQ(field(file, "x_2")[0], 5);
  EXPECT_EQ(file.unit, "in");
}

TEST(Write, ObjHasANormalForEachSideOfACrease) {
  OutputMesh output{.mesh = cube_mesh()};
  for (int t = 0; t < 12; ++t)
    output.normals.emplace_back().fill(output.mesh.area_normal(t).cast<float>());
  const std::string text = write_obj(output).bytes;
  EXPECT_EQ(std::count(text.begin(), text.end(), 'v'), 8 + 24);
}

TEST(Write, StlStaysAManifoldWhereVerticesWouldRoundTogether) {
  OutputMesh output{.mesh = torus_mesh(8)};
  output.mesh.vertices[1] = output.mesh.vertices[0] + Vec3::Constant(1e-50);
  EXPECT_EQ(topology(mesh_in(write_stl(output))), Topology({true, 1, 0, 1}));
}

TEST(Write, StlMovesSurveyCoordinatesAndSaysSo) {
  OutputMesh output{.mesh = torus_mesh(8)};
  for (Vec3& vertex : output.mesh.vertices) vertex.x() += 5e6;
  const WrittenFile file = write_stl(output);
  EXPECT_NEAR(volume(mesh_in(file)), volume(output.mesh), 1e-6);
  EXPECT_NE(file.notes.at(0).find("5000000 0 0"), std::string::npos);
}

TEST(ModelFile, ReadsBackExactly) {
  const SurfaceRecord record{{{"weights", {0.1, 1e-300, -1.0 / 3}}}, {{"cells", {1, -2}}}};
  const std::string text =
      write_model({"implicit", {{5e6, 0.1, 0}, 2.5}, "mm", 0.005, record, {{"\"Wärme\"", record}}});
  ASSERT_TRUE(is_model(MemorySource(text)));
  const ModelFile model = read_model(MemorySource(text), "part.json");
  EXPECT_EQ(model.surface.reals, record.reals);
  EXPECT_EQ(model.fields.at(0).name, "\"Wärme\"");
  EXPECT_EQ(write_model(model), text);
}

TEST(ModelFile, OtherJsonAndOtherVersionsAreRefused) {
  for (const char* text : {R"({"a": 1})", R"({"format": "alphasolid-model", "version": 3})",
                           R"({"format": "alphasolid-model", "version": 1})", R"({"format": )"})
    EXPECT_THROW(read_model(MemorySource(text), "part.json"), InputError) << text;
}

}  // namespace
}  // namespace alphasolid
