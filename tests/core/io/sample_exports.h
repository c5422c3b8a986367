#pragma once

#include <map>

#include "geometry/vec.h"
#include "io/neighbours.h"
#include "sample_files.h"

/// More of the three points of sample_files.h, as phones, photogrammetry and Python write them.
namespace alphasolid::sample_files {

/// Files by their paths, in place of a folder or an archive.
class Folder : public Neighbours {
 public:
  explicit Folder(std::map<std::string, std::string> files) : files_(std::move(files)) {}

  std::optional<std::string> bytes(std::string_view path) const override {
    const auto found = files_.find(std::string(path));
    return found == files_.end() ? std::nullopt : std::optional(found->second);
  }

  std::vector<std::string> members() const override {
    std::vector<std::string> paths;
    paths.reserve(files_.size());
    for (const auto& file : files_) paths.push_back(file.first);
    return paths;
  }

 private:
  std::map<std::string, std::string> files_;
};

inline std::string three_points() { return little(1.F, 2.F, 3.F, 4.F, 5.F, 6.F, 7.F, 8.F, 10.F); }

/// A zlib stream of one block that is not compressed.
inline std::string stored_zlib(const std::string& bytes) {
  std::uint32_t low = 1, high = 0;
  for (const unsigned char byte : bytes) high = (high + (low = (low + byte) % 65521)) % 65521;
  const auto size = static_cast<U16>(bytes.size());
  return little(U8{0x78}, U8{1}, U8{1}, size, static_cast<U16>(~size)) + bytes +
         big(high << 16 | low);
}

/// One pixel wide: red above blue. The decoder does not read the chunks' checksums.
inline std::string png() {
  const auto chunk = [](const std::string& type, const std::string& content) {
    return big(count(content)) + type + content + big(0);
  };
  return "\x89PNG\r\n\x1a\n" + chunk("IHDR", big(1, 2, U8{8}, U8{2}, U8{0}, U16{0})) +
         chunk("IDAT", stored_zlib(big(0x00ff0000, 0x000000ff))) + chunk("IEND", "");
}

inline std::string npy(std::string_view type, std::string_view shape, const std::string& data,
                       bool fortran = false) {
  const std::string header =
      concat("{'descr': ", type, ", 'fortran_order': ", fortran ? "True" : "False",
             ", 'shape': ", shape, ", }\n");
  return "\x93NUMPY" + little(U16{1}, static_cast<U16>(header.size())) + header + data;
}

inline std::string record_npy() {
  return npy("[('z', '>i2'), ('x', '<f8'), ('y', '|u1'), ('rgb', '|u1', (3,))]", "(3,)",
             big(short{3}) + little(1.0, U8{2}) + "abc" + big(short{6}) + little(4.0, U8{5}) +
                 "abc" + big(short{10}) + little(7.0, U8{8}) + "abc");
}

/// The child is halved and its parent turned a quarter round z and moved. The positions are
/// 16-bit integers with padding between them. `rest` continues the JSON.
inline std::string glb(std::string_view rest = "") {
  const auto chunk = [](const std::string& type, const std::string& content) {
    return little(count(content)) + type + content;
  };
  const std::string json = concat(R"({"asset":{"version":"2.0"},"scenes":[{"nodes":[1]}],"nodes":[
    {"mesh":0,"scale":[0.5,0.5,0.5]},
    {"children":[0],"translation":[1,0,0],"rotation":[0,0,0.7071067811865476,0.7071067811865476]},
    {"mesh":0}],
    "meshes":[{"primitives":[{"attributes":{"POSITION":0,"TEXCOORD_0":1},"material":0}]}],
    "accessors":[{"bufferView":0,"componentType":5122,"count":3,"type":"VEC3"},
      {"bufferView":0,"byteOffset":6,"componentType":5121,"normalized":true,"count":3,"type":"VEC2"}],
    "bufferViews":[{"buffer":0,"byteLength":24,"byteStride":8}],
    "materials":[{"pbrMetallicRoughness":{"baseColorTexture":{"index":0}}}],
    "textures":[{"source":0}],"images":[{"uri":"my%20skin.png"}])",
                                  rest, "}");
  using S = short;
  const std::string chunks =
      chunk("JSON", json) +
      chunk({"BIN\0", 4}, little(S{4}, S{0}, S{6}, U16{0}, S{10}, S{-6}, S{12}, U16{0}, S{16},
                                 S{-12}, S{20}, U16{0xff00}));
  return "glTF" + little(2, 12 + count(chunks)) + chunks;
}

inline std::string model_3mf() {
  return R"(<model unit="inch"><resources>
    <c:colorgroup id="5"><c:color color="#0A141E"/></c:colorgroup>
    <object id="1" pid="5" pindex="0"><mesh><vertices><vertex x="0" y="2" z="1.5"/>
    <vertex x="3" y="5" z="3"/><vertex x="6" y="8" z="5"/></vertices>
    <triangles><triangle v1="0" v2="1" v3="2"/></triangles></mesh></object>
    <object id="2"><components><component objectid="1" transform="1 0 0 0 1 0 0 0 2 0 0 0"/>
    </components></object></resources>
    <build><item objectid="2" transform="1 0 0 0 1 0 0 0 1 1 0 0"/></build></model>)";
}

inline std::string text_vtk() {
  return "# vtk DataFile Version 3.0\r\n\r\nASCII\r\nDATASET POLYDATA\r\nPOINTS 3 float\r\n"
         "1 2 3 4 5\r\n6 7 8 10\r\nPOLYGONS 1 4\r\n3 0 1 2\r\nCELL_DATA 1\r\nSCALARS id int\r\n"
         "LOOKUP_TABLE default\r\n9\r\nPOINT_DATA 3\r\nFIELD f 1\r\nBody%20heat 1 3 double\r\n20 "
         "21 22\r\n";
}

inline std::string binary_vtk() {
  return "# vtk DataFile Version 5.1\nt\nBINARY\nDATASET UNSTRUCTURED_GRID\nPOINTS 3 short\n" +
         big(U16{1}, U16{2}, U16{3}, U16{4}, U16{5}, U16{6}, U16{7}, U16{8}, U16{10}) +
         "\nMETADATA\nINFORMATION 0\n\nCELLS 2 3\nOFFSETS vtktypeint64\n" + big(U64{0}, U64{3}) +
         "\nCONNECTIVITY int\n" + big(0, 1, 2) + "\nCELL_TYPES 1\n" + big(5) +
         "\nPOINT_DATA 3\nSCALARS Body%20heat float 1\nLOOKUP_TABLE default\n" +
         big(20.F, 21.F, 22.F) + "\n";
}

/// With an array of each format: the points are appended raw and packed, and the heat is base 64.
inline std::string vtp(bool packed) {
  const std::string points = stored_zlib(three_points());
  return concat(R"(<?xml version="1.0"?><VTKFile type="PolyData" byte_order="LittleEndian")",
                packed ? R"( compressor="vtkZLibDataCompressor")" : "", R"(><PolyData><Piece>
    <Points><DataArray type="Float32" NumberOfComponents="3" format="appended" offset="1"/></Points>
    <PointData><DataArray type="UInt8" Name="Body&#32;heat" format=)",
                packed ? R"("ascii">20 21 22)" : R"("binary">AwAAAA==FBUW)",
                R"(</DataArray></PointData>
    <Polys><DataArray type="Int32" Name="connectivity" format="ascii">0 1 2</DataArray>
    <DataArray type="Int32" Name="offsets" format="ascii">3</DataArray></Polys>
    </Piece></PolyData><AppendedData encoding="raw"> _<)",
                packed ? little(1, 32768, 36, count(points)) + points : little(36) + three_points(),
                "</AppendedData></VTKFile>");
}

inline std::string with_each_point(const std::string& rest) {
  const std::string points = three_points();
  return points.substr(0, 12) + rest + points.substr(12, 12) + rest + points.substr(24) + rest;
}

inline std::string binary_colmap() {
  const std::string rest = little(U8{10}, U8{20}, U8{30}, 0.5);
  return little(U64{3}, U64{4}, 1.0, 2.0, 3.0) + rest +
         little(U64{1}, 7, 8, U64{9}, 4.0, 5.0, 6.0) + rest +
         little(U64{0}, U64{11}, 7.0, 8.0, 10.0) + rest + little(U64{0});
}

constexpr std::string_view kFeetOverMetres =
    R"wkt(COMPD_CS["a, [b]",PROJCS["c (ft)",GEOGCS["d",UNIT["degree",0.0174532925199433]],
    UNIT["US survey foot",0.304800609601219]],VERT_CS["e",UNIT["metre",1]]])wkt";

struct Export {
  std::string_view reader;
  std::string_view name;
  std::string bytes;
};

inline std::vector<Export> exports() {
  return {{"gltf", "a", glb()},
          {"vtk", "a", text_vtk()},
          {"vtk", "a", binary_vtk()},
          {"vtk-xml", "a", vtp(true)},
          {"vtk-xml", "a", vtp(false)},
          {"npy", "a", npy("'<f4'", "(1, 3, 3)", three_points())},
          {"npy", "a", npy("'>i4'", "(3, 3)", big(1, 4, 7, 2, 5, 8, 3, 6, 10), true)},
          {"npy", "a", record_npy()},
          {"sweep", "a.bin", with_each_point(little(0.5F))},
          {"sweep", "a.pcd.bin", with_each_point(little(12.F, 3.F))},
          {"splat", "a.splat", with_each_point(little(1.F, 1.F, 1.F, 0x001e140a, 0))},
          {"binary-colmap", "points3D.bin", binary_colmap()},
          {"text-colmap", "points3D.txt",
           "4 1 2 3 10 20 30 .5 7 8 9 1\n9 4 5 6 10 20 30 .5\n11 7 8 10 10 20 30 .5 1 2\n"}};
}

}  // namespace alphasolid::sample_files
