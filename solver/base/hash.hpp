// Hash containers. Their iteration order depends on the keys alone, so that runs repeat.
#pragma once

#include <tsl/robin_map.h>
#include <tsl/robin_set.h>

#include <cstdint>
#include <functional>
#include <type_traits>

namespace trawl {

constexpr std::size_t mix(std::uint64_t seed, std::uint64_t value) {
  const std::uint64_t product = (seed ^ (value + 0x632be59bd9b4e019ULL)) * 0x9e3779b97f4a7c15ULL;
  return product ^ (product >> 29);
}

/// Hashes integers, enumerations, types with a member `hash()`, and whatever `std::hash` knows.
struct Hash {
  template <class T> std::size_t operator()(const T &key) const {
    if constexpr (std::is_integral_v<T> || std::is_enum_v<T>)
      return mix(0, static_cast<std::uint64_t>(key));
    else if constexpr (requires { key.hash(); })
      return key.hash();
    else
      return std::hash<T>{}(key);
  }
  template <class A, class B> std::size_t operator()(const std::pair<A, B> &key) const {
    return mix((*this)(key.first), (*this)(key.second));
  }
};

/// Open addressing: an insertion invalidates references. Write through `iterator.value()`.
template <class Key, class Value> using HashMap = tsl::robin_map<Key, Value, Hash>;
template <class Key> using HashSet = tsl::robin_set<Key, Hash>;

struct PointeeHash {
  template <class T> std::size_t operator()(const T *key) const { return key->hash(); }
};
struct PointeeEqual {
  template <class T> bool operator()(const T *a, const T *b) const { return *a == *b; }
};
/// For keys that are stored elsewhere.
template <class Key, class Value> using PointeeMap = tsl::robin_map<const Key *, Value, PointeeHash, PointeeEqual>;

/// The value that a map has for a key, or null.
template <class Map> const typename Map::mapped_type *find_value(const Map &map, const typename Map::key_type &key) {
  const auto found = map.find(key);
  return found == map.end() ? nullptr : &found->second;
}

} // namespace trawl
