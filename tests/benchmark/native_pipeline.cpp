// native_pipeline SCAN THREADS: the engine's stages with default settings, without WebAssembly.
#include <cstdlib>
#include <filesystem>
#include <fstream>

#include "geometry/parallel.h"
#include "io/read_scan.h"
#include "measure/deviation.h"
#include "measured.h"
#include "pipeline/pipeline.h"

namespace alphasolid {
namespace {

class DiskSource final : public ByteSource {
 public:
  explicit DiskSource(const char* path)
      : stream_(path, std::ios::binary), size_(std::filesystem::file_size(path)) {}

  std::uint64_t size() const override { return size_; }
  void read(std::uint64_t offset, std::span<char> into) const override {
    stream_.seekg(static_cast<std::streamoff>(offset)).read(into.data(), count(into));
  }

 private:
  mutable std::ifstream stream_;
  std::uint64_t size_;
};

void measure_pipeline(const char* path) {
  const Settings settings{.tolerance = {0.005}};
  Pipeline pipeline;
  Progress silent;
  Measured run;
  run.step("read", [&] { pipeline.set_scan(read_scan(DiskSource(path), path, {}, silent).scan); });
  run.step("clean", [&] { pipeline.cleaned(settings, silent); });
  run.step("solid", [&] { pipeline.solid(settings, silent); });
  run.step("reduced", [&] { pipeline.reduced(settings, silent); });
  run.step("surface", [&] { pipeline.model(settings, silent); });
  run.step("check", [&] {
    deviation(pipeline.cleaned(settings, silent).points,
              *pipeline.mesh(Stage::kSurface, settings, silent).mesh);
  });
  run.print();
}

}  // namespace
}  // namespace alphasolid

int main(int argc, char** argv) {
  if (argc != 3) return EXIT_FAILURE;
  alphasolid::set_thread_count(std::stoi(argv[2]));
  alphasolid::measure_pipeline(argv[1]);
}
