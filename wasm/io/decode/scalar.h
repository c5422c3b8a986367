#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <string>

namespace alphasolid {

static_assert(std::endian::native == std::endian::little);

/// Integers come in pairs of rising size, in the order of LAS's type codes.
enum class Scalar : std::uint8_t {
  kUint8,
  kInt8,
  kUint16,
  kInt16,
  kUint32,
  kInt32,
  kUint64,
  kInt64,
  kFloat32,
  kFloat64
};

constexpr std::size_t size_of(Scalar type) {
  return type == Scalar::kFloat32 ? 4 : std::size_t{1} << std::min(static_cast<int>(type) / 2, 3);
}

/// Little-endian, at any alignment.
template <class Number>
Number load(const char* bytes) {
  Number value;
  std::memcpy(&value, bytes, sizeof value);
  return value;
}

template <class Number>
void store(std::string& bytes, Number value) {
  std::array<char, sizeof value> raw{};
  std::memcpy(raw.data(), &value, sizeof value);
  bytes.append(raw.data(), raw.size());
}

inline double load(Scalar type, const char* bytes) {
  switch (type) {
    case Scalar::kUint8:
      return load<std::uint8_t>(bytes);
    case Scalar::kInt8:
      return load<std::int8_t>(bytes);
    case Scalar::kUint16:
      return load<std::uint16_t>(bytes);
    case Scalar::kInt16:
      return load<std::int16_t>(bytes);
    case Scalar::kUint32:
      return load<std::uint32_t>(bytes);
    case Scalar::kInt32:
      return load<std::int32_t>(bytes);
    case Scalar::kUint64:
      return static_cast<double>(load<std::uint64_t>(bytes));
    case Scalar::kInt64:
      return static_cast<double>(load<std::int64_t>(bytes));
    case Scalar::kFloat32:
      return load<float>(bytes);
    case Scalar::kFloat64:
      break;
  }
  return load<double>(bytes);
}

inline double load_big_endian(Scalar type, const char* bytes) {
  std::array<char, sizeof(double)> swapped{};
  std::reverse_copy(bytes, bytes + size_of(type), swapped.begin());
  return load(type, swapped.data());
}

}  // namespace alphasolid
