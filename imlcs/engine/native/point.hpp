// A point has one position in each text, and stands for the prefixes that end before them.
//
// The search runs from the right ends leftwards. So Append leaves the prefixes of every point as
// they were, and Pop only shortens them: what was impossible at a point stays impossible.
#pragma once

#include <cstdint>

namespace imlcs {

using Position = uint16_t;

// Positions are packed four to a word, which is moved, hashed and compared as one.
using Quad = uint64_t;
using Point = const Quad*;

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__);

inline int position(Point point, int string) {
  Position value;
  __builtin_memcpy(&value, reinterpret_cast<const char*>(point) + 2 * string, 2);
  return value;
}

inline Quad pack(Quad a, Quad b, Quad c, Quad d) { return a | b << 16 | c << 32 | d << 48; }

// Its high bits are the good ones.
inline uint64_t hash_of(Point point, int quads) {
  uint64_t hash = 0;
  for (int q = 0; q < quads; ++q) hash = (hash ^ hash >> 32 ^ point[q]) * 0x9E3779B97F4A7C15;
  return hash;
}

}  // namespace imlcs
