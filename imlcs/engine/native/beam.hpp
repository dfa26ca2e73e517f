// A long common subsequence, found quickly and without proof.
#pragma once

#include "bounds.hpp"
#include "graph.hpp"
#include "work.hpp"

namespace imlcs {

// The letters before a point, less a `penalty` for their being spread unevenly over the texts.
inline int64_t room(const Graph& graph, Point point, int penalty) {
  const int texts = 4 * graph.quads();
  int64_t sum = 0, squares = 0;
  for (int i = 0; i < texts; ++i) {
    const int64_t letters = graph.prefix_length(point, i);
    sum += letters;
    squares += letters * letters;
  }
  return sum - penalty * (texts * squares / (sum + 1) - sum);
}

// Goes level by level and keeps the `width` most promising points of each.
inline Word beam_search(Graph& graph, const Bounds& bounds, size_t width, int penalty, Work& work) {
  struct Link {
    int parent;
    Letter letter;
  };
  struct Candidate {
    int64_t promise;
    size_t offset;  // of its point, in `children`
    Link link;
  };

  const size_t quads = graph.quads();
  std::vector<Quad> level(graph.root(), graph.root() + quads), children;
  std::vector<Link> links = {{-1, 0}};  // of every point kept; the current level's come last
  std::vector<Candidate> candidates;

  while (!level.empty()) {
    const size_t size = level.size() / quads;
    children.clear();
    candidates.clear();
    for (size_t n = 0; n < size && !(n > 0 && work.stopped()); ++n) {
      const int parent = static_cast<int>(links.size() - size + n);
      work.tick(graph.weight());
      graph.expand(&level[n * quads], 1, [&](Letter letter, Point child, uint32_t) {
        int64_t promise = room(graph, child, penalty);
        bounds.consult([&](auto bound) { return promise += 16 * bound(child), true; });
        candidates.push_back({promise, children.size(), {parent, letter}});
        children.insert(children.end(), child, child + quads);
      });
    }

    // The order is total, so that every standard library keeps the same points.
    const auto compare = [&](const Candidate& a, const Candidate& b) {
      return __builtin_memcmp(&children[a.offset], &children[b.offset], quads * sizeof(Quad));
    };
    std::sort(candidates.begin(), candidates.end(), [&](const Candidate& a, const Candidate& b) {
      if (a.promise != b.promise) return a.promise > b.promise;
      const int order = compare(a, b);
      return order != 0 ? order < 0 : a.offset < b.offset;
    });

    if (work.stopped()) width = 1;  // finish at once, with a whole subsequence
    level.clear();
    for (size_t n = 0; n < candidates.size() && level.size() < width * quads; ++n) {
      if (n > 0 && compare(candidates[n], candidates[n - 1]) == 0) continue;
      Point point = &children[candidates[n].offset];
      level.insert(level.end(), point, point + quads);
      links.push_back(candidates[n].link);
    }
  }

  Word word;
  for (Link link = links.back(); link.parent >= 0; link = links[link.parent])
    word.push_back(link.letter);
  return word;
}

}  // namespace imlcs
