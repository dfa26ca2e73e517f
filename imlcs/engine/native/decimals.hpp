// A table's fractions, which are most of what an analysis writes.
#pragma once

#include <charconv>
#include <cmath>
#include <cstdint>

namespace imlcs {

// Writes what Python's repr(round(number, 6)) is, in at most 16 bytes, and returns the end. It is
// null where that is not plain to see: near a tie, and where there would be an exponent or a -0.
inline char* write_decimals(double number, char* out) {
  const double scaled = std::abs(number) * 1e6, nearest = std::floor(scaled + 0.5);
  if (!(scaled < 1e12 && std::abs(scaled - nearest) < 0.499)) return nullptr;
  if (nearest < 100 && (nearest > 0 || std::signbit(number))) return nullptr;
  if (number < 0) *out++ = '-';
  const int64_t millionths = nearest;
  char* const point = std::to_chars(out, out + 7, millionths / 1'000'000).ptr;
  out = std::to_chars(point, point + 7, 1'000'000 + millionths % 1'000'000).ptr;
  *point = '.';
  while (out > point + 2 && out[-1] == '0') --out;
  return out;
}

}  // namespace imlcs
