#pragma once

namespace alphasolid {

struct IterationLimits {
  int steps;
  double reduction;  // Of the residual's norm.
};

/// Approaches the solution of `multiply(x) = right` from zero, for a symmetric positive definite
/// system that is too large to factor. `precondition` is a cheap guess at the inverse.
template <class Array, class Multiply, class Precondition>
Array conjugate_gradients(const Multiply& multiply, const Precondition& precondition, Array right,
                          const IterationLimits& limits) {
  // Summed in order and in double precision, which Eigen's vector sums do not promise.
  const auto dot = [](const Array& a, const Array& b) {
    double sum = 0;
    for (int i = 0; i < a.size(); ++i) sum += static_cast<double>(a[i]) * b[i];
    return sum;
  };
  Array solution = Array::Zero(right.size());
  Array direction = precondition(right);
  double power = dot(right, direction);
  const double goal = power * limits.reduction * limits.reduction;
  for (int step = 0; step < limits.steps && power > goal; ++step) {
    const Array image = multiply(direction);
    const double curvature = dot(direction, image);
    if (!(curvature > 0)) break;
    const auto length = static_cast<typename Array::Scalar>(power / curvature);
    solution += length * direction;
    right -= length * image;
    const Array guess = precondition(right);
    const double next_power = dot(right, guess);
    direction = guess + static_cast<typename Array::Scalar>(next_power / power) * direction;
    power = next_power;
  }
  return solution;
}

}  // namespace alphasolid
