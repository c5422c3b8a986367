#pragma once

#include <memory>
#include <string>
#include <vector>

#include "io/decode/scalar.h"
#include "io/scan_builder.h"

namespace alphasolid {

/// A table of numbers of one type in a block of bytes, as NumPy, VTK and glTF store them.
struct Array {
  std::string name;
  std::shared_ptr<const std::string> bytes;
  Scalar type = Scalar::kFloat64;
  bool big_endian = false;
  std::uint64_t rows = 0;
  std::uint64_t width = 1;
  std::uint64_t offset = 0;
  std::uint64_t row_stride = 0;
  std::uint64_t column_stride = 0;

  /// Row after row, with nothing between them.
  static Array packed(std::string bytes, Scalar type, std::uint64_t width, bool big_endian = false);

  /// Throws InputError unless every number lies inside the bytes.
  void check() const;

  double at(std::uint64_t row, std::uint64_t column = 0) const {
    const char* number = bytes->data() + offset + row * row_stride + column * column_stride;
    return big_endian ? load_big_endian(type, number) : load(type, number);
  }
  Vec3 triple(std::uint64_t row) const { return {at(row, 0), at(row, 1), at(row, 2)}; }
};

/// A name for each of an attribute's columns, which roles_of knows if it is a normal or a colour.
std::vector<std::string> column_names_of(const Array& attribute);

/// Puts one row of each array after that of the one before.
void gather_row(const std::vector<Array>& arrays, std::uint64_t row, std::vector<double>& values);

}  // namespace alphasolid
