// What the application-state types are to C++.

#include "harness.hpp"

struct Dot {
  template <class A> void serialize(A&) {}
};

struct Square {
  double side;
  template <class A> void serialize(A& ar) { ar(CEREAL_NVP(side)); }
};

struct Rung {
  int n;
  std::shared_ptr<Rung> next;
  template <class A> void serialize(A& ar) { ar(CEREAL_NVP(n), CEREAL_NVP(next)); }
};

static Groups groups([] {
  addAll("shapes", [](auto& io) {
    io("number", 0.5);
    io("bigint", "-123456789012345678901234567890"s);
    io("fixed", std::array<float, 2>{1.5f, -2});
    auto square = std::make_shared<Square>(Square{3});
    io("ref", square);
    io("again", square);
  });

  addAll("shapes-chain", [](auto& io) {
    std::shared_ptr<Rung> head;
    for (int n = 5; n > 0; n--) head = std::make_shared<Rung>(Rung{n, head});
    io("head", head);
  });

  auto oneOf = [](auto& io) {
    io("oneOf", std::vector<std::variant<std::string, int>>{7, "seven"s});
  };
  addBinary("shapes-one-of", oneOf);
  addXml("shapes-one-of", oneOf);

  addBinary("shapes-maybe", [](auto& io) {
    io("present", std::optional<int>{1});
    io("items", std::vector<std::optional<int>>{{}, 2});
  });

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
