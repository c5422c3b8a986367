#include "io/decode/array.h"

#include "io/refusal.h"

namespace alphasolid {

Array Array::packed(std::string bytes, Scalar type, std::uint64_t width, bool big_endian) {
  if (width == 0 || width > kMostColumns) refuse_damaged("an array has ", width, " components");
  const std::uint64_t rows = bytes.size() / size_of(type) / width;
  return {.bytes = std::make_shared<std::string>(std::move(bytes)),
          .type = type,
          .big_endian = big_endian,
          .rows = rows,
          .width = width,
          .row_stride = width * size_of(type),
          .column_stride = size_of(type)};
}

void Array::check() const {
  if (rows == 0 || width == 0) return;
  // In floating point, where a damaged header's numbers cannot wrap round.
  const auto real = [](std::uint64_t number) { return static_cast<double>(number); };
  const double end = real(offset) + real(rows - 1) * real(row_stride) +
                     real(width - 1) * real(column_stride) + real(size_of(type));
  if (end > real(bytes->size())) refuse_cut_short("inside an array of ", counted(rows, "row"));
}

std::vector<std::string> column_names_of(const Array& attribute) {
  const std::string name = lower_case(attribute.name);
  const auto mentions = [&](std::string_view word) { return name.find(word) != std::string::npos; };
  if (attribute.width == 1) return {attribute.name};
  if (attribute.width == 3 && mentions("normal")) return {"nx", "ny", "nz"};
  std::vector<std::string> names;
  if ((attribute.width == 3 || attribute.width == 4) && (mentions("colo") || mentions("rgb"))) {
    names = {"red", "green", "blue", "-"};
    names.resize(attribute.width);
  }
  while (names.size() < attribute.width) names.push_back(concat(attribute.name, "_", names.size()));
  return names;
}

void gather_row(const std::vector<Array>& arrays, std::uint64_t row, std::vector<double>& values) {
  values.clear();
  for (const Array& array : arrays)
    for (std::uint64_t column = 0; column < array.width; ++column)
      values.push_back(array.at(row, column));
}

}  // namespace alphasolid
