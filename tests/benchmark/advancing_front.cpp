// advancing_front SCAN.ply: the peer, which like Alphasolid needs no normals and no settings.
// It gives a bare triangle mesh.
#include <CGAL/Advancing_front_surface_reconstruction.h>
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/IO/read_ply_points.h>

#include <array>
#include <cstdlib>
#include <vector>

#include "measured.h"

int main(int argc, char** argv) {
  if (argc != 2) return EXIT_FAILURE;
  std::vector<CGAL::Epick::Point_3> points;
  std::vector<std::array<std::size_t, 3>> triangles;
  alphasolid::Measured run;
  run.step("read", [&] { CGAL::IO::read_PLY(argv[1], std::back_inserter(points)); });
  run.step("solid", [&] {
    CGAL::advancing_front_surface_reconstruction(points.begin(), points.end(),
                                                 std::back_inserter(triangles));
  });
  run.print();
  return triangles.empty() ? EXIT_FAILURE : EXIT_SUCCESS;
}
