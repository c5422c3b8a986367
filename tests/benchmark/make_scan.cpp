// make_scan POINTS > scan.ply: the benchmark's input, from the virtual scanner.
#include <cstdlib>
#include <iostream>
#include <thread>

#include "geometry/parallel.h"
#include "io/write_mesh.h"
#include "scanner/scanner.h"

int main(int argc, char** argv) {
  using namespace alphasolid;
  if (argc != 2) return EXIT_FAILURE;
  constexpr double kNoise = 0.0004;  // About 0.02 % of the diameter, as from a good scanner.
  set_thread_count(static_cast<int>(std::thread::hardware_concurrency()));
  OutputMesh output;
  output.mesh.vertices =
      virtual_scan(shape_named("coral"), {.points = std::stoi(argv[1]), .noise = kNoise}).points;
  std::cout << write_ply(output).bytes;
}
