#include "harness.hpp"

template <class T>
using Vector = std::vector<T>;

static Groups groups([] {
  addAll("sequences", [](auto& io) {
    io("vector", Vector<std::string>{"a", "", "c"});
    io("empty", Vector<int>{});
    io("nested", Vector<Vector<int>>{{1, 2}, {}, {3}});
    io("bools", Vector<bool>{true, false, true});
    io("deque", std::deque<int>{1, -2});
    io("list", std::list<int>{3, -4});
    io("forwardList", std::forward_list<int>{5, -6});
    io("valarray", std::valarray<double>{0.5, -2});
    io("array", std::array<std::int16_t, 3>{1, -2, 3});
    io("stringArray", std::array<std::string, 2>{"x", "y"});
    io("queue", std::queue<int>({1, 2, 3}));
    io("stack", std::stack<int>({1, 2, 3}));
    io("priorityQueue", std::priority_queue<int>({}, {9, 4, 7}));
  });

  addAll("c-array", [](auto& io) {
    io.template filled<int[2]>("cArray", [](auto& array) { array[0] = 7, array[1] = 8; });
  });

  addAll("typed-arrays", [](auto& io) {
    io("int8", Vector<std::int8_t>{-128, 127});
    io("uint8", Vector<std::uint8_t>{0, 255});
    io("clamped", Vector<std::uint8_t>{1, 254});
    io("int16", Vector<std::int16_t>{-32768, 258});
    io("uint16", Vector<std::uint16_t>{65535, 258});
    io("int32", Vector<std::int32_t>{-1, 16909060});
    io("uint32", Vector<std::uint32_t>{4294967295, 16909060});
    io("int64", Vector<std::int64_t>{-2, 72623859790382856});
    io("uint64", Vector<std::uint64_t>{18446744073709551615u, 1});
    io("float32", Vector<float>{0.25f, -8});
    io("float64", Vector<double>{0.1, -1e100});
    io("empty", Vector<double>{});
  });

  // The unordered containers hold one key each, since their order is the standard library's choice.
  addAll("associative", [](auto& io) {
    io("set", std::set<std::string>{"a", "b"});
    io("multiset", std::multiset<int>{1, 1, 2});
    io("map", std::map<std::string, int>{{"one", 1}, {"two", 2}});
    io("emptyMap", std::map<std::string, int>{});
    io("multimap", std::multimap<int, std::string>{{1, "a"}, {1, "b"}, {2, "c"}});
    io("unorderedSet", std::unordered_set<int>{4});
    io("unorderedMultiset", std::unordered_multiset<int>{5, 5});
    io("unorderedMap", std::unordered_map<int, std::string>{{6, "six"}});
    io("unorderedMultimap", std::unordered_multimap<int, std::string>{{7, "x"}, {7, "x"}});
  });

  addAll("wrappers", [](auto& io) {
    using namespace std::chrono;
    using Variant = std::variant<std::monostate, int, std::string>;
    io("pair", std::pair<int, std::string>{1, "one"});
    io("tuple", std::tuple<bool, double, std::string>{true, 2.5, "three"});
    io("emptyTuple", std::tuple<>{});
    io("some", std::optional<int>{0});
    io("none", std::optional<int>{});
    io("variants", Vector<Variant>{std::monostate{}, 4, "text"s});
    io("bits", std::bitset<11>(0b10000001101));
    io("wideBits", std::bitset<70>(5).set(69));
    io("lowBits", std::bitset<70>(5).set(63));
    io("complex", std::complex<double>{1.5, -2});
    io("duration", milliseconds{1500});
    io("seconds", duration<double>{0.25});
    io("timePoint", time_point<system_clock, milliseconds>{milliseconds{1700000000000}});
    io.template filled<std::atomic<int>>("atomic", [](auto& atomic) { atomic = 42; });
  });
});
