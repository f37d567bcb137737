// What the application-state types are to C++.

#include "harness.hpp"

struct Dot {
  template <class A> void serialize(A&) {}
};

struct Square {
  double side;
  template <class A> void serialize(A& ar) { ar(CEREAL_NVP(side)); }
};

static Groups groups([] {
  addAll("state", [](auto& io) {
    io("withDefault", 7);
    io("literal", "dark"s);
  });

  auto standard = [](auto& io) {
    io("present", std::optional<int>{1});
    io("absent", std::optional<int>{});
    io("record", std::map<std::string, int>{{"a b", 1}, {"toString", 2}});
  };
  addBinary("state-standard", standard);
  addXml("state-standard", standard);

  addBinary("state-binary", [](auto& io) {
    io("union", std::vector<std::variant<Dot, Square>>{Square{2}, Dot{}});
    io("date", std::int64_t{1700000000123});
    io("bytes", std::vector<std::uint8_t>{0, 128, 255});
  });
});
