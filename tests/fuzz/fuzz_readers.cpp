// libFuzzer targets, one for each reader: `fuzz_readers --reader=NAME CORPUS`. A reader may give a
// consistent scan or throw InputError, and nothing else. scripts/fuzz.js builds and runs them.
#include <fstream>
#include <map>

#include "../core/io/sample_files.h"
#include "geometry/error.h"
#include "io/model_file.h"
#include "io/read_scan.h"
#include "io/readers.h"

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

ScanFile read_any(FileReader& reader) {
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
      {"obj", fuzz_reader<read_obj, true>},
      {"off", fuzz_reader<read_off, true>},
      {"text-stl", fuzz_reader<read_text_stl, true>},
      {"binary-stl", fuzz_reader<read_binary_stl, false>},
      {"table", fuzz_reader<read_plain_table, true>},
      {"any", fuzz_reader<read_any, false>},
      {"model", fuzz_model}};
  return targets.at(name);
}

void write_seeds(const std::string& reader, const std::string& corpus) {
  std::vector<sample_files::File> files = sample_files::all();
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
