// Lockstep windows on two sequences, several windows at once in the lanes of a vector.
#pragma once

#include <algorithm>
#include <array>

#include "lanes.hpp"
#include "windows.hpp"
#include "work.hpp"

namespace imlcs {

constexpr int kLongestPairWindow = 63;

// Hyyro's recurrence, as in PairTable, with the first sequence's letters as rows. Both windows are
// read backwards, so that the trace meets the witness's letters in order.
template <class Mask>
std::vector<uint8_t> slide_pair(const Windows& windows, int first, int last, Work& work,
                                int32_t* lengths) {
  typedef Mask Masks __attribute__((vector_size(kVector)));
  constexpr int kAtOnce = 2 * kVector / sizeof(Mask), kHalf = kAtOnce / 2;
  const int size = windows.size, count = last - first, letters = count + kAtOnce + size;
  std::string wrapped[2];
  const std::string_view a = windows.letters(0, {first, first + letters}, wrapped[0]);
  const std::string_view b = windows.letters(1, {first, first + letters + size}, wrapped[1]);

  // Of a[p]: bit n of `behind` is set if it equals b[p - n], of `ahead` if b[p + size - n].
  std::vector<Mask> behind(letters), ahead(letters);
  std::array<Mask, 256> seen = {};
  std::array<int, 256> when = {};
  const auto before = [&](uint8_t letter, int p) -> Mask {
    return p - when[letter] < size ? seen[letter] << (p - when[letter]) : 0;
  };
  for (int p = 0; p < letters + size; ++p) {
    const uint8_t letter = b[p];
    seen[letter] = before(letter, p) | 1;
    when[letter] = p;
    if (p < letters) behind[p] = before(a[p], p);
    if (p >= size) ahead[p - size] = before(a[p - size], p) & ((Mask{1} << size) - 1);
  }

  std::vector<uint8_t> witnesses(count * (size + 1) + 1);
  uint8_t* out = witnesses.data();
  const Mask all = (Mask{1} << size) - 1;
  for (int window = 0; window < count; window += kAtOnce) {
    work.tick(kAtOnce);
    Mask rows[kAtOnce];  // bit i is set if letter i is in the witness
    Masks steps[kLongestPairWindow + 1][2], flat[2] = {~Masks{}, ~Masks{}};
    steps[size][0] = steps[size][1] = Masks{};
    for (int i = size - 1; i >= 0; --i)
      for (int half : {0, 1}) {
        const int p = window + half * kHalf + i;
        const Masks matches =
            read<Masks>(&behind[p]) << (size - 1 - i) | read<Masks>(&ahead[p]) >> (i + 1);
        const Masks hits = flat[half] & matches;
        flat[half] = (flat[half] + hits) | (flat[half] - hits);
        steps[i][half] = ~flat[half] & all;
      }
    Masks unused[2] = {~Masks{}, ~Masks{}}, taken[2] = {};
    for (int i = 0; i < size; ++i)
      for (int half : {0, 1}) {
        // The row's last step is a match if it lies beyond all those of the row before.
        Masks here = steps[i][half] & unused[half];
        const Masks match =
            (Masks)((here & ~steps[i + 1][half]) > (steps[i + 1][half] & unused[half]));
        taken[half] |= match & Mask{1} << i;
        for (unsigned shift = 1; shift < 8 * sizeof(Mask); shift *= 2) here |= here >> shift;
        unused[half] &= here >> 1 | ~match;
      }
    write(rows, taken[0]), write(rows + kHalf, taken[1]);

    for (int n = 0; n < std::min(kAtOnce, count - window); ++n) {
      lengths[first + window + n] = __builtin_popcountll(rows[n]);
      for (Mask left = rows[n]; left; left &= left - 1)
        *out++ = a[window + n + __builtin_ctzll(left)];
      *out++ = kEndOfWord;
    }
  }
  witnesses.resize(out - witnesses.data());
  return witnesses;
}

inline std::vector<uint8_t> slide_pair(const Windows& windows, int first, int last, Work& work,
                                       int32_t* lengths, int32_t* upper_bounds) {
  auto witnesses = windows.size < 32 ? slide_pair<uint32_t>(windows, first, last, work, lengths)
                                     : slide_pair<uint64_t>(windows, first, last, work, lengths);
  std::copy(lengths + first, lengths + last, upper_bounds + first);
  return witnesses;
}

}  // namespace imlcs
