// The vector operations that the search needs, each in an AVX2 and a portable form.
#pragma once

#include <cstdint>

#ifdef __SSE2__
#include <immintrin.h>
#endif

namespace imlcs {

constexpr int kLanes = 32;

using Rows = const uint8_t* const*;  // four of them

#ifdef __AVX2__
inline __m256i load(const uint8_t* row) {
  return _mm256_loadu_si256(reinterpret_cast<const __m256i*>(row));
}

// How far each lane exceeds `limit`, or 0.
inline __m256i excess(const uint8_t* row, uint8_t limit) {
  return _mm256_subs_epu8(load(row), _mm256_set1_epi8(static_cast<char>(limit)));
}

inline uint32_t zero_lanes(__m256i bytes) {
  return _mm256_movemask_epi8(_mm256_cmpeq_epi8(bytes, _mm256_setzero_si256()));
}
#else
inline uint32_t to_mask(const uint8_t* flags) {
  uint32_t mask = 0;
  for (int lane = 0; lane < kLanes; lane += 8) {
    uint64_t eight;
    __builtin_memcpy(&eight, flags + lane, 8);
    // The product gathers the low bit of each byte into the top byte.
    mask |= static_cast<uint32_t>(eight * 0x0102040810204080 >> 56) << lane;
  }
  return mask;
}
#endif

// Bit c is set when rows[i][c] <= limits[i] in all four rows.
inline uint32_t all_within(Rows rows, const uint8_t* limits) {
#ifdef __AVX2__
  return zero_lanes(excess(rows[0], limits[0]) | excess(rows[1], limits[1]) |
                    excess(rows[2], limits[2]) | excess(rows[3], limits[3]));
#else
  uint8_t flags[kLanes];
  for (int c = 0; c < kLanes; ++c)
    flags[c] = (rows[0][c] <= limits[0]) & (rows[1][c] <= limits[1]) & (rows[2][c] <= limits[2]) &
               (rows[3][c] <= limits[3]);
  return to_mask(flags);
#endif
}

// Bit c is set when rows[i][c] <= rows[i][lane] in any of the four rows.
inline uint32_t any_within(Rows rows, int lane) {
#ifdef __AVX2__
  const auto beyond = [&](int i) { return excess(rows[i], rows[i][lane]); };
  return zero_lanes(_mm256_min_epu8(_mm256_min_epu8(beyond(0), beyond(1)),
                                    _mm256_min_epu8(beyond(2), beyond(3))));
#else
  const uint8_t limits[] = {rows[0][lane], rows[1][lane], rows[2][lane], rows[3][lane]};
  uint8_t flags[kLanes];
  for (int c = 0; c < kLanes; ++c)
    flags[c] = (rows[0][c] <= limits[0]) | (rows[1][c] <= limits[1]) | (rows[2][c] <= limits[2]) |
               (rows[3][c] <= limits[3]);
  return to_mask(flags);
#endif
}

// next[c] = last[c] + 1, stopping at 255; but next[lane] = 1 if there is such a lane.
inline void advance(const uint8_t* __restrict last, uint8_t* __restrict next, uint32_t lane) {
#ifdef __AVX2__
  // One store of the whole row: a separate store of one byte would stall the next load.
  const __m256i lanes = _mm256_setr_epi64x(0x0706050403020100, 0x0F0E0D0C0B0A0908,
                                           0x1716151413121110, 0x1F1E1D1C1B1A1918);
  const __m256i hit = _mm256_cmpeq_epi8(lanes, _mm256_set1_epi8(lane < kLanes ? lane : -1));
  _mm256_storeu_si256(reinterpret_cast<__m256i*>(next),
                      _mm256_adds_epu8(_mm256_andnot_si256(hit, load(last)), _mm256_set1_epi8(1)));
#else
  for (int c = 0; c < kLanes; ++c) next[c] = last[c] + (last[c] != 255);
  if (lane < kLanes) next[lane] = 1;
#endif
}

// Vectors of the CPU's own width, for loops that plain operators can express.
#ifdef __AVX2__
constexpr int kVector = 32;
#else
constexpr int kVector = 16;
#endif
typedef uint8_t Bytes __attribute__((vector_size(kVector)));
typedef int8_t SignedBytes __attribute__((vector_size(kVector)));
typedef int16_t Shorts __attribute__((vector_size(kVector)));
typedef uint64_t Longs __attribute__((vector_size(kVector)));

template <class Vector>
Vector read(const void* from) {
  Vector vector;
  __builtin_memcpy(&vector, from, sizeof vector);
  return vector;
}

template <class Vector>
void write(void* to, Vector vector) {
  __builtin_memcpy(to, &vector, sizeof vector);
}

inline Bytes larger(Bytes a, Bytes b) { return a > b ? a : b; }
inline Bytes smaller(Bytes a, Bytes b) { return a < b ? a : b; }

// Bit c is set when flags[c], the result of a comparison, is.
inline uint32_t lanes_of(SignedBytes flags) {
#ifdef __AVX2__
  return _mm256_movemask_epi8((__m256i)flags);
#elif defined(__SSE2__)
  return _mm_movemask_epi8((__m128i)flags);
#else
  uint8_t bits[kLanes] = {};
  write(bits, flags & 1);
  return to_mask(bits);
#endif
}

inline uint32_t at_least(Bytes bytes, uint8_t limit) { return lanes_of(bytes >= limit); }

typedef uint8_t Chunk __attribute__((vector_size(16)));

// Byte n of the result is byte order[n], or 0 where that is 0x80.
inline Chunk shuffle(Chunk bytes, Chunk order) {
#ifdef __AVX2__
  return (Chunk)_mm_shuffle_epi8((__m128i)bytes, (__m128i)order);
#else
  Chunk moved;
  for (int n = 0; n < 16; ++n) moved[n] = bytes[order[n] & 15];
  return moved & (Chunk)(order < 16);
#endif
}

// Each lane of the result is the sum of eight bytes.
inline Longs sum_bytes(Bytes bytes) {
#ifdef __AVX2__
  return (Longs)_mm256_sad_epu8((__m256i)bytes, _mm256_setzero_si256());
#else
  Longs sums = ((Longs)bytes & 0x00FF00FF00FF00FF) + ((Longs)bytes >> 8 & 0x00FF00FF00FF00FF);
  sums += sums >> 32;
  return (sums + (sums >> 16)) & 0xFFFF;
#endif
}

// Eight on every CPU, so that sums are taken in one order and give the same bits.
constexpr int kFloats = 8;
typedef float Floats __attribute__((vector_size(4 * kFloats), aligned(4 * kFloats)));

inline Floats larger(Floats a, Floats b) {
#ifdef __AVX2__
  return _mm256_max_ps(a, b);
#else
  for (int lane = 0; lane < kFloats; ++lane) a[lane] = a[lane] > b[lane] ? a[lane] : b[lane];
  return a;
#endif
}

// Moves each lane up by kBy, and fills in zeros.
template <int kBy = 1>
Floats shift_up(Floats x) {
  const auto at = [x](int lane) { return lane < kBy ? 0 : x[lane - kBy]; };
  return Floats{at(0), at(1), at(2), at(3), at(4), at(5), at(6), at(7)};
}

inline Floats mirror(Floats x) { return Floats{x[7], x[6], x[5], x[4], x[3], x[2], x[1], x[0]}; }

inline float sum(Floats x) {
  return ((x[0] + x[4]) + (x[2] + x[6])) + ((x[1] + x[5]) + (x[3] + x[7]));
}

// Bit c is set when x[c] > limit.
inline uint32_t above(Floats x, float limit) {
#ifdef __AVX2__
  return _mm256_movemask_ps((__m256)(x > limit));
#else
  uint32_t mask = 0;
  for (int lane = 0; lane < kFloats; ++lane) mask |= (x[lane] > limit) << lane;
  return mask;
#endif
}

// While one lives, floats too small for full precision are zero. x86 is very slow at them.
class FlushToZero {
#ifdef __SSE2__
 public:
  FlushToZero() { _mm_setcsr(saved_ | _MM_FLUSH_ZERO_ON); }
  ~FlushToZero() { _mm_setcsr(saved_); }

 private:
  const unsigned saved_ = _mm_getcsr();
#endif
};

}  // namespace imlcs
