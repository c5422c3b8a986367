#pragma once

#include <utility>

#include "scan/scan.h"

namespace alphasolid {

/// Holds a scan and what has been made from it.
class Pipeline {
 public:
  /// Forgets every result of the scan before.
  void set_scan(Scan scan) { scan_ = std::move(scan); }
  const Scan& scan() const { return scan_; }

 private:
  Scan scan_;
};

}  // namespace alphasolid
