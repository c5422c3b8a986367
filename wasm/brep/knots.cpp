#include "brep/knots.h"

#include <algorithm>

namespace alphasolid::brep {

Knots::Knots(int spans) {
  for (int k = 0; k <= spans; ++k) values_.push_back(1.0 * k / spans);
  find_polynomials();
}

double Knots::knot(int index) const { return values_[std::clamp(index - 3, 0, spans())]; }

double Knots::greville(int control) const {
  return (knot(control + 1) + knot(control + 2) + knot(control + 3)) / 3;
}

int Knots::span_at(double t) const {
  const auto inner = values_.begin() + 1;
  return static_cast<int>(std::upper_bound(inner, values_.end() - 1, t) - inner);
}

Basis Knots::at(double t) const {
  const int span = span_at(t);
  const double scale = 1 / width(span), s = (t - values_[span]) * scale;
  const Eigen::Matrix4d& p = polynomials_[span];
  return {span, p.col(0) + s * (p.col(1) + s * (p.col(2) + s * p.col(3))),
          scale * (p.col(1) + s * (2 * p.col(2) + 3 * s * p.col(3)))};
}

/// By the recurrence of Cox and de Boor, on coefficients.
void Knots::find_polynomials() {
  polynomials_.assign(spans(), Eigen::Matrix4d::Zero());
  for (int span = 0; span < spans(); ++span) {
    Eigen::Matrix4d& p = polynomials_[span];
    p(3, 0) = 1;
    for (int degree = 1; degree <= 3; ++degree) {
      for (int row = 4 - degree; row < 4; ++row) {
        const double from = knot(span + row), length = knot(span + row + degree) - from;
        Eigen::RowVector4d rising = (values_[span] - from) / length * p.row(row);
        rising.tail<3>() += width(span) / length * p.row(row).head<3>();
        p.row(row - 1) += p.row(row) - rising;
        p.row(row) = rising;
      }
    }
  }
}

/// In the middle of a span (Boehm 1980).
void Knots::insert(int span, Eigen::MatrixXd* rows) {
  const double t = values_[span] + width(span) / 2;
  if (rows != nullptr) {
    Eigen::MatrixXd more(rows->rows() + 1, rows->cols());
    more << rows->topRows(span + 4), rows->bottomRows(rows->rows() - span - 3);
    for (int k = span + 1; k <= span + 3; ++k) {
      const double share = (t - knot(k)) / (knot(k + 3) - knot(k));
      more.row(k) = share * rows->row(k) + (1 - share) * rows->row(k - 1);
    }
    *rows = std::move(more);
  }
  values_.insert(values_.begin() + span + 1, t);
}

void Knots::halve(Flags spans, Eigen::MatrixXd* rows) {
  const auto grade = [&](int span, int beside) {
    constexpr double kWider = 1.5;  // Widths differ by powers of two, up to rounding.
    if (spans[beside] && width(span) > kWider * width(beside)) spans[span] = 1;
  };
  const int last = count(spans) - 1;
  for (int span = 1; span <= last; ++span) grade(span, span - 1);
  for (int span = last - 1; span >= 0; --span) grade(span, span + 1);
  for (int span = last; span >= 0; --span)
    if (spans[span]) insert(span, rows);
  find_polynomials();
}

}  // namespace alphasolid::brep
