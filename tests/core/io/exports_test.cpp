#include "io/readers/crs.h"
#include "io/sample_faces.h"
#include "io/write_mesh.h"
#include "reading.h"
#include "sample_exports.h"

namespace alphasolid {
namespace {

using namespace sample_files;
using Values = std::vector<float>;

TEST(Exports, EachGivesItsPoints) {
  for (const Export& file : exports())
    EXPECT_TRUE(has_the_three_points(read(file.bytes, file.name))) << file.reader;
}

TEST(Exports, NoneThatIsCutShortGivesOtherPoints) {
  for (const Export& file : exports()) {
    if (is_among(file.reader, "sweep splat text-colmap")) continue;  // These do not count them.
    for (std::size_t size = 16; size < file.bytes.size(); ++size) {
      const std::string start = file.bytes.substr(0, size);
      if (file.bytes == text_vtk() && start.ends_with("8 1")) continue;  // Inside the last number.
      if (is_refused(start, "", file.name)) continue;
      ASSERT_TRUE(has_the_three_points(read(start, file.name))) << file.reader << " " << size;
    }
  }
}

TEST(Exports, VtkKeepsItsFacesAndTheDataOfItsPoints) {
  for (const std::string& bytes : {text_vtk(), binary_vtk(), vtp(true), vtp(false)}) {
    const ScanFile file = read(bytes);
    EXPECT_EQ(file.faces, std::vector<Triangle>({{0, 1, 2}}));
    ASSERT_EQ(file.scan.fields.size(), 1);
    EXPECT_EQ(field(file, "Body heat"), Values({20, 21, 22}));
  }
}

TEST(Exports, ATextureColoursTheVerticesAndThePointsBetweenThem) {
  const Folder folder({{"my skin.png", png()}, {"a.mtl", "newmtl m\nmap_Kd -s 1 1 1 my skin.png"}});
  const std::string obj =
      "mtllib a.mtl\nv 1 2 3\nv 4 5 6\nv 7 8 10\nvt 0 1\nvt 0 0\nusemtl m\nf 1/1 2/1 3/2\n";
  for (const std::string& bytes : {glb(), obj}) {
    const ScanFile file = read(bytes, "a", {.neighbours = folder});
    EXPECT_EQ(field(file, "red"), Values({255, 255, 0}));
    const ScanFile sampled{.scan = sample_faces(file).value_or(Scan())};
    const Values& blue = field(sampled, "blue");
    const auto share = [&](float value) {
      return static_cast<double>(std::count(blue.begin(), blue.end(), value)) / count(blue);
    };
    EXPECT_NEAR(share(255), 0.25, 0.01);
    EXPECT_NEAR(share(0), 0.75, 0.01);
    EXPECT_EQ(read(bytes).notes.size(), 1) << "a missing texture is named";
  }
}

TEST(Exports, PackagesAreReadFromTheirMembers) {
  const ScanFile model =
      read("PK", "a", {.neighbours = Folder({{"3D/3dmodel.model", model_3mf()}})});
  EXPECT_TRUE(has_the_three_points(model));
  EXPECT_EQ(model.unit, "in");
  EXPECT_EQ(field(model, "green"), Values({20, 20, 20}));

  const Folder arrays(
      {{"a_normals.npy", npy("'<f4'", "(3, 3)", little(0.F, 0.F, 1.F) + three_points())},
       {"cloud.npy", npy("'<f4'", "(3, 3)", three_points())},
       {"heat.npy", npy("'|u1'", "(3,)", "abc")}});
  const ScanFile file = read("PK", "a", {.neighbours = arrays});
  EXPECT_TRUE(has_the_three_points(file));
  EXPECT_EQ(file.scan.normals.at(0), Vec3f::UnitZ());
  EXPECT_EQ(field(file, "heat"), Values({97, 98, 99}));
}

TEST(Exports, WhatIsNotAvailableIsNamed) {
  EXPECT_TRUE(is_refused(glb(R"(,"extensionsRequired":["KHR_draco_mesh_compression"])"), "Draco"));
  EXPECT_TRUE(is_refused(npy("'|O'", "(3,)", "pickle"), "pickled"));
  EXPECT_TRUE(is_refused(little(1.0, 2.0, 3.0, 0.1, 4.0, 5.0, 6.0, 0.1), "not KITTI", "a.bin"));
  EXPECT_TRUE(is_refused("$MeshFormat\n2.2 0 8\n1 0 0 0\n", "Gmsh"));
}

TEST(Exports, WhatIsWrittenAsGlbStandsUpWithItsFields) {
  OutputMesh output{.mesh = {{{1, -3, 2}, {4, -6, 5}, {7, -10, 8}}, {{0, 1, 2}}},
                    .fields = {{"Wärme", {20, 21, 22}}}};
  const ScanFile file = read(write_glb(output).bytes);
  EXPECT_TRUE(has_the_three_points(file));
  EXPECT_EQ(field(file, "Wärme"), output.fields[0].values);
  output.y_up = true;
  EXPECT_EQ(read(write_glb(output).bytes).scan.points, output.mesh.vertices);

  const std::string ply = write_ply(output).bytes;
  EXPECT_TRUE(std::all_of(ply.begin(), ply.begin() + ply.find("end_header"),
                          [](char c) { return (c & 0x80) == 0; }));
  EXPECT_EQ(field(read(ply), "Wärme"), output.fields[0].values);
  EXPECT_NE(write_3mf_model(output).bytes.find("0 0 1 0 10 0\""), std::string::npos);
}

std::string vertices_and_faces(std::string_view before_each_face) {
  std::string text;
  for (int k = 0; k < 20; ++k) append(text, k + 0.5, " ", k * k, " 1\n");
  for (int k = 0; k < 18; ++k) append(text, before_each_face, k, " ", k + 1, " ", k + 2, "\n");
  return text;
}

TEST(Misreads, FacesAreNeverTakenAsPoints) {
  EXPECT_EQ(read("20 18 0\n" + vertices_and_faces("3 ")).faces.size(), 18);
  EXPECT_TRUE(is_refused(vertices_and_faces("3 "), "From line 21"));
  EXPECT_TRUE(is_refused(vertices_and_faces(""), "From line 21"));
  EXPECT_EQ(read("4 1 0\n1 2 3\n4 5 6\n7 8 9\n1 0 0\n3 2 1\n").scan.points.size(), 6);
  EXPECT_TRUE(is_refused("x,y,z\n1,2,3\n4,5,6\nz,y,x\n10,8,7\n", "Line 4 is a new header"));
}

TEST(Misreads, TablesKeepTheirMeaning) {
  EXPECT_EQ(field(read("1\n1 2 3 60 57 50 200\n", "a.pts"), "blue"), Values({200}));
  EXPECT_EQ(field(read("x,y,z,\"a \"\"b\"\"\"\n1,2,3,4\n"), "a \"b\""), Values({4}));
  EXPECT_TRUE(has_the_three_points(read("0 0 0\n1 2 3\n0 0 0\n4 5 6\n0 0 0\n7 8 10\n")));
  EXPECT_EQ(read("0 0 0\n1 2 3\n").scan.points.size(), 2);
}

TEST(Misreads, AFieldWithALargeOffsetKeepsItsChanges) {
  ScanFile file = read("x,y,z,t,p\n1,2,3,1700000000.25,1e9\n4,5,6,1700000001.5,0.001\n");
  merge(file, read("x,y,z,t\n7,8,10,1700000003.75\n"));
  EXPECT_EQ(field(file, "t"), Values({0.25, 1.5, 3.75}));
  EXPECT_EQ(file.field_origins.at("t"), 1.7e9);
  EXPECT_EQ(field(file, "p")[1], 0.001F);
}

TEST(Misreads, FilesInOtherUnitsAreConvertedBeforeTheyMerge) {
  ScanFile file = read("x [mm],y [mm],z [mm]\n1,2,3\n4,5,6\n");
  merge(file, read("x [cm],y [cm],z [cm]\n0.7,0.8,1\n"));
  EXPECT_TRUE(has_the_three_points(file));
}

TEST(Misreads, DegreesBecomeMetres) {
  ScanFile file = read("lat,lon,alt\n45,179.9995,7\n45,-179.9995,7\n45.001,179.9995,8\n");
  settle(file);
  const std::vector<Vec3>& points = file.scan.points;
  // At 45 degrees a degree of longitude is 78,847 m long, and one of latitude 111,132 m.
  EXPECT_LT((points[1] - points[0] - Vec3(78.847, 0, 0)).norm(), 0.01);
  EXPECT_LT((points[2] - points[0] - Vec3(0, 111.132, 1)).norm(), 0.01);
  EXPECT_EQ(file.unit, "m");
}

TEST(Las, TheUnitIsThatOfTheSystemAndNotOfItsParts) {
  EXPECT_EQ(crs_of_wkt(R"(PROJCRS["a",BASEGEOGCRS["b",ELLIPSOID["c",1,2,LENGTHUNIT["metre",1]]],
    CONVERSION["d",PARAMETER["e",0,LENGTHUNIT["metre",1]]],AXIS["x",east,LENGTHUNIT["foot",0.3048]]])")
                .horizontal,
            0.3048);
  EXPECT_TRUE(crs_of_wkt(R"(GEOGCS["a",UNIT["degree",0.017]])").degrees);
  EXPECT_EQ(crs_of_geo_keys(little(U64{0}, U16{3072}, U16{0}, U16{1}, U16{32632})).horizontal, 1);

  std::string bytes = las();
  bytes.replace(235, 12, little(U64{bytes.size()}, 1));
  bytes += concat(little(U16{0}), "LASF_Projection",
                  little(U8{0}, U16{2112}, U64{kFeetOverMetres.size()}), std::string(32, '\0'),
                  kFeetOverMetres);
  const ScanFile file = read(bytes);
  EXPECT_EQ(file.unit, "ft");
  EXPECT_TRUE(has_the_three_points(file));
  EXPECT_NE(file.notes.at(0).find("heights a unit of 1 m"), std::string::npos);
}

TEST(Las, WithheldPointsAndMissingValuesAreLeftOut) {
  constexpr std::size_t kDescriptor = 429, kPoints = 621, kRecord = 38;
  std::string bytes = las();
  bytes[kPoints + 15] = 4;
  bytes[kDescriptor + 3] |= 1;
  bytes.replace(kDescriptor + 40, 8, little(std::int64_t{-7}));
  bytes.replace(kPoints + kRecord + 36, 2, little(short{-7}));
  const ScanFile file = read(bytes);
  ASSERT_EQ(file.scan.points.size(), 2);
  EXPECT_TRUE(std::isnan(field(file, "echo")[0]));
  EXPECT_EQ(field(file, "echo")[1], -1.5);
}

}  // namespace
}  // namespace alphasolid
