#include "harness.hpp"

struct Point {
  int x, y;
  template <class A> void serialize(A& ar) { ar(CEREAL_NVP(x), CEREAL_NVP(y)); }
};

struct Mixed {
  int first, named, second;
  template <class A> void serialize(A& ar) { ar(first, CEREAL_NVP(named), second); }
};

struct Split {
  double celsius;
  template <class A> void save(A& ar) const { ar(make_nvp("tenths", int(celsius * 10))); }
  template <class A> void load(A& ar) {
    int tenths;
    ar(CEREAL_NVP(tenths));
    celsius = tenths / 10.0;
  }
};

struct Foreign { int count; };
template <class A> void serialize(A& ar, Foreign& value) { ar(make_nvp("count", value.count)); }

struct Range { int from, to; };
template <class A> void save(A& ar, const Range& range, std::uint32_t) { ar(range.from, range.to); }
template <class A> void load(A& ar, Range& range, std::uint32_t) { ar(range.from, range.to); }
CEREAL_CLASS_VERSION(Range, 3)

struct Hex {
  int value;
  template <class A> std::string save_minimal(const A&) const {
    std::ostringstream digits;
    digits << std::hex << value;
    return digits.str();
  }
  template <class A> void load_minimal(const A&, const std::string& digits) {
    value = std::stoi(digits, nullptr, 16);
  }
};

struct Sized {
  std::vector<int> items;
  template <class A> void serialize(A& ar) {
    cereal::size_type size = items.size();
    ar(cereal::make_size_tag(size));
    items.resize(size);
    for (int& item : items) ar(item);
  }
};

struct Empty {
  template <class A> void serialize(A&) {}
};

struct Tree {
  std::vector<Tree> children;
  template <class A> void serialize(A& ar) { ar(CEREAL_NVP(children)); }
};

struct Token {
  explicit Token(int code) : code(code) {}
  int code;
  template <class A> void serialize(A& ar, std::uint32_t) { ar(CEREAL_NVP(code)); }
  template <class A>
  static void load_and_construct(A& ar, cereal::construct<Token>& construct, std::uint32_t) {
    int code;
    ar(CEREAL_NVP(code));
    construct(code);
  }
};
CEREAL_CLASS_VERSION(Token, 4)

struct Entity {
  int id;
  template <class A> void serialize(A& ar, std::uint32_t) { ar(CEREAL_NVP(id)); }
};
CEREAL_CLASS_VERSION(Entity, 1)

struct Player : Entity {
  int level;
  template <class A> void serialize(A& ar, std::uint32_t version) {
    ar(cereal::base_class<Entity>(this));
    if (version >= 2) ar(CEREAL_NVP(level));
  }
};
CEREAL_CLASS_VERSION(Player, 2)

// A hook that takes a version has a tag, of 0 when none is declared.
struct Marker : Point {
  template <class A> void serialize(A& ar, std::uint32_t) {
    ar(make_nvp("at", cereal::base_class<Point>(this)));
  }
};

struct Left : virtual Entity {
  int left;
  template <class A> void serialize(A& ar) {
    ar(cereal::virtual_base_class<Entity>(this), CEREAL_NVP(left));
  }
};
struct Right : virtual Entity {
  int right;
  template <class A> void serialize(A& ar) {
    ar(cereal::virtual_base_class<Entity>(this), CEREAL_NVP(right));
  }
};
struct Diamond : Left, Right {
  template <class A> void serialize(A& ar) {
    ar(cereal::base_class<Left>(this), cereal::base_class<Right>(this));
  }
};

struct Blob {
  unsigned char data[5];
  template <class A> void serialize(A& ar) {
    if constexpr (!cereal::traits::is_text_archive<A>::value) ar(cereal::binary_data(&data[0], 5));
    else if constexpr (A::is_saving::value) ar.saveBinaryValue(data, 5, "named");
    else ar.loadBinaryValue(data, 5, "named");
  }
};

struct UnnamedBlob {
  unsigned char data[3];
  template <class A> void serialize(A& ar) {
    if constexpr (!cereal::traits::is_text_archive<A>::value) ar(cereal::binary_data(&data[0], 3));
    else if constexpr (A::is_saving::value) ar.saveBinaryValue(data, 3);
    else ar.loadBinaryValue(data, 3);
  }
};

static Groups groups([] {
  addAll("hooks", [](auto& io) {
    io("serialize", Point{1, -2});
    io("struct", Point{3, 4});
    io("unnamed", Mixed{5, 6, 7});
    io("saveLoad", Split{21.5});
    io("external", Foreign{8});
    io("custom", std::vector<Range>{{1, 2}, {3, 4}});
    io("minimal", Hex{255});
    io("sizeTag", Sized{{9, 10}});
    io("empty", Empty{});
    io("lazy", Tree{{Tree{}, Tree{{Tree{}}}}});
    io("constructedUnique", std::make_unique<Token>(11));
    io("constructedShared", std::make_shared<Token>(12));
  });

  addAll("inheritance", [](auto& io) {
    io("players", std::vector<Player>{{{1}, 10}, {{2}, 20}});
    io("entity", Entity{3});
    io("marker", Marker{{4, 5}});
    for (const char* name : {"diamond", "secondDiamond"}) {
      io.template filled<Diamond>(name, [](auto& d) { d.id = 6, d.left = 7, d.right = 8; });
    }
  });

  addAll("versioned", [](auto& io) { io("entities", std::vector<Entity>{{1}, {2}}); });

  addAll("binary-values", [](auto& io) {
    io("blob", Blob{{0, 1, 127, 254, 255}});
    io("unnamedBlob", UnnamedBlob{{251, 255, 190}});
  });
});
