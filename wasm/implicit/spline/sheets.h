#pragma once

#include "geometry/numerics/bernstein.h"

namespace alphasolid {

/// Whether the ordinates' signs prove that there is no zero.
inline bool has_one_sign(const Polynomial& ordinates) {
  return ordinates.minCoeff() > 0 || ordinates.maxCoeff() < 0;
}

/// Whether the ordinates' signs prove that the zero set is at most one sheet: three-sided by
/// Lemma 3.2, or four-sided by Lemma 3.3 (Bajaj et al. 1995).
bool is_single_sheeted(int degree, const Polynomial& ordinates);

}  // namespace alphasolid
