// make_views FOLDER: twenty views of 200,000 points in all, each in a frame of its own.
#include <cstdlib>
#include <fstream>

#include "../core/range_views.h"
#include "io/write_mesh.h"
#include "scanner/shapes.h"

int main(int argc, char** argv) {
  using namespace alphasolid;
  if (argc != 2) return EXIT_FAILURE;
  constexpr int kViews = 20;
  constexpr double kPitch = 0.0115;
  Scan scan;
  for (int k = 0; k < kViews; ++k)
    add_range_view(scan, shape_named("bracket").signed_distance, spread_direction(k, kViews),
                   kPitch);
  scatter_views(scan, 1, 1);
  for (const View& view : scan.views) {
    OutputMesh output;
    output.mesh.vertices.assign(scan.points.begin() + view.begin, scan.points.begin() + view.end);
    std::ofstream(std::string(argv[1]) + "/" + view.name + ".ply", std::ios::binary)
        << write_ply(output).bytes;
  }
}
