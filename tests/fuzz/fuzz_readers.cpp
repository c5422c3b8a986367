// libFuzzer targets, one for each reader: `fuzz_readers --reader=NAME CORPUS`. A reader may give a
// consistent scan or throw InputError, and nothing else. scripts/fuzz.js builds and runs them.
#include <fstream>
#include <map>

#include "../core/io/sample_exports.h"
#include "geometry/error.h"
#include "io/model_file.h"
#include "io/read_scan.h"
#include "io/readers.h"
#include "io/readers/crs.h"

namespace alphasolid {
namespace {

using Target = void (*)(std::string bytes);

void check(const ScanFile& file) {
  const std::size_t points = file.scan.points.size();
  for (const Vec3& point : file.scan.points) ensure(point.allFinite(), "points are finite");
  ensure(file.scan.normals.empty() || file.scan.normals.size() == points,
         "each point has a normal");
  for (const Field& field : file.scan.fields)
    ensure(field.values.size() == points, "each point has a value");
  ensure(file.decals.empty() || file.decals.size() == file.faces.size(), "each face has a decal");
  ensure(points == 0 || file.scan.views.back().end == points, "the views cover the points");
  for (const Triangle& face : file.faces)
    for (const std::size_t corner : face) ensure(corner < points, "a corner is a point");
}

template <ScanFile (*Read)(FileReader&), bool kText>
void fuzz_reader(std::string bytes) {
  if (Read == read_e57) sample_files::seal_e57(bytes);  // Or no change would get past a checksum.
  const MemorySource source(bytes);
  Progress progress;
  FileReader reader(source, progress);
  if (kText) reader.start_text();
  check(Read(reader));
}

ScanFile read_plain_table(FileReader& reader) { return read_table(reader, {}); }

ScanFile read_lone_obj(FileReader& reader) {
  // The file is its own library of materials.
  return read_obj(reader, sample_files::Folder({{"m", std::string(reader.peek(reader.size()))}}));
}
ScanFile read_lone_gltf(FileReader& reader) { return read_gltf(reader, kNoNeighbours); }
ScanFile read_plain_npy(FileReader& reader) { return read_npy(reader, ""); }
ScanFile read_kitti(FileReader& reader) { return read_lidar_sweep(reader, false); }

ScanFile read_model_part(FileReader& reader) {
  return read_3mf(sample_files::Folder({{"3D/3dmodel.model", reader.take_rest()}}));
}

ScanFile read_two_arrays(FileReader& reader) {
  const std::string points = sample_files::npy("'<f4'", "(3, 3)", sample_files::three_points());
  return read_npz(sample_files::Folder({{"a.npy", reader.take_rest()}, {"b.npy", points}}), "");
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): it is a Target.
void fuzz_crs(std::string bytes) {
  crs_of_wkt(bytes);
  crs_of_geo_keys(bytes);
}

ScanFile read_whatever(FileReader& reader) {
  const std::string bytes(reader.peek(reader.size()));
  Progress progress;
  return read_scan(MemorySource(bytes), "scan.pts", {}, progress);
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): it is a Target.
void fuzz_model(std::string bytes) { write_model(read_model(MemorySource(bytes), "model")); }

Target target_named(const std::string& name) {
  const std::map<std::string, Target> targets = {
      {"ply", fuzz_reader<read_ply, true>},
      {"pcd", fuzz_reader<read_pcd, true>},
      {"las", fuzz_reader<read_las, false>},
      {"e57", fuzz_reader<read_e57, false>},
      {"ptx", fuzz_reader<read_ptx, true>},
      {"obj", fuzz_reader<read_lone_obj, true>},
      {"off", fuzz_reader<read_off, true>},
      {"text-stl", fuzz_reader<read_text_stl, true>},
      {"binary-stl", fuzz_reader<read_binary_stl, false>},
      {"table", fuzz_reader<read_plain_table, true>},
      {"any", fuzz_reader<read_whatever, false>},
      {"gltf", fuzz_reader<read_lone_gltf, false>},
      {"3mf", fuzz_reader<read_model_part, false>},
      {"vtk", fuzz_reader<read_legacy_vtk, false>},
      {"vtk-xml", fuzz_reader<read_xml_vtk, false>},
      {"npy", fuzz_reader<read_plain_npy, false>},
      {"npz", fuzz_reader<read_two_arrays, false>},
      {"splat", fuzz_reader<read_splat, false>},
      {"sweep", fuzz_reader<read_kitti, false>},
      {"text-colmap", fuzz_reader<read_text_colmap, true>},
      {"binary-colmap", fuzz_reader<read_binary_colmap, false>},
      {"crs", fuzz_crs},
      {"model", fuzz_model}};
  return targets.at(name);
}

void write_seeds(const std::string& reader, const std::string& corpus) {
  std::vector<sample_files::File> files = sample_files::all();
  for (const sample_files::Export& file : sample_files::exports())
    files.push_back({file.reader, file.bytes});
  files.push_back({"3mf", sample_files::model_3mf()});
  files.push_back({"npz", sample_files::record_npy()});
  files.push_back({"obj", "mtllib m\nnewmtl a\nmap_Kd -s 1 b\nusemtl a\n" + sample_files::obj()});
  files.push_back({"crs", std::string(sample_files::kFeetOverMetres)});
  const SurfaceRecord record{{{"a", {0.5}}}, {{"b", {1}}}};
  files.push_back({"model", write_model({"implicit", {}, "mm", 0.01, record, {{"heat", record}}})});
  for (int k = 0; k < count(files); ++k)
    if (files[k].reader == reader || reader == "any")
      std::ofstream(concat(corpus, "/seed-", k), std::ios::binary) << files[k].bytes;
}

Target chosen = nullptr;

}  // namespace
}  // namespace alphasolid

// NOLINTBEGIN(readability-identifier-naming): libFuzzer names these.
extern "C" int LLVMFuzzerInitialize(const int* argc, char*** argv) {
  using namespace alphasolid;
  ensure(*argc >= 3, "the arguments name a reader and a corpus");
  const std::string reader = std::string((*argv)[1]).substr(std::size("--reader"));
  chosen = target_named(reader);
  write_seeds(reader, (*argv)[2]);
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  try {
    alphasolid::chosen({data, size});
  } catch (const alphasolid::InputError&) {
    return 0;
  }
  return 0;
}
// NOLINTEND(readability-identifier-naming)
