#include "implicit/spline/sheets.h"

#include <algorithm>

namespace alphasolid {
namespace {

/// Whether, in layers that move away from the corners `from`, all ordinates before some layer have
/// one sign and all after it have the other.
bool changes_sign_once(int degree, const Polynomial& ordinates, const Exponents& from) {
  std::array<int, 2> first = {degree, degree}, last = {0, 0};  // Of the negative and the positive.
  for (int k = 0; k < ordinates.size(); ++k) {
    const Exponents& exponents = exponents_of(degree)[k];
    int layer = degree;
    for (int corner = 0; corner < 4; ++corner) layer -= from[corner] * exponents[corner];
    const int sign = ordinates[k] > 0 ? 1 : 0;
    first[sign] = std::min(first[sign], layer);
    last[sign] = std::max(last[sign], layer);
  }
  return last[0] <= first[1] || last[1] <= first[0];
}

}  // namespace

bool is_single_sheeted(int degree, const Polynomial& ordinates) {
  constexpr std::array<Exponents, 7> kCornersAndEdges = {{{1, 0, 0, 0},
                                                          {0, 1, 0, 0},
                                                          {0, 0, 1, 0},
                                                          {0, 0, 0, 1},
                                                          {1, 1, 0, 0},
                                                          {1, 0, 1, 0},
                                                          {1, 0, 0, 1}}};
  return std::any_of(kCornersAndEdges.begin(), kCornersAndEdges.end(), [&](const Exponents& from) {
    return changes_sign_once(degree, ordinates, from);
  });
}

}  // namespace alphasolid
