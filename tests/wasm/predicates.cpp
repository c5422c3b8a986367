// CGAL's predicates, compiled as the engine is, for tests/engine/predicates.test.js.
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>

#include <array>

namespace {

std::array<double, 15> predicate_input;

CGAL::Epick::Point_3 input_point(int i) {
  return {predicate_input[3 * i], predicate_input[3 * i + 1], predicate_input[3 * i + 2]};
}

}  // namespace

extern "C" [[gnu::used]] double* coordinates() { return predicate_input.data(); }

extern "C" [[gnu::used]] int orientation() {
  return CGAL::orientation(input_point(0), input_point(1), input_point(2), input_point(3));
}

extern "C" [[gnu::used]] int in_sphere() {
  return CGAL::side_of_oriented_sphere(input_point(0), input_point(1), input_point(2),
                                       input_point(3), input_point(4));
}
