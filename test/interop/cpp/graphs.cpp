#include "harness.hpp"

using std::make_shared;
using std::make_unique;
using std::shared_ptr;
using std::unique_ptr;
using std::weak_ptr;

struct Link {
  int id;
  shared_ptr<Link> next;
  weak_ptr<Link> previous;
  template <class A> void serialize(A& ar) {
    ar(CEREAL_NVP(id), CEREAL_NVP(next), CEREAL_NVP(previous));
  }
};

namespace geo {

struct Shape {
  int id = 0;
  virtual ~Shape() = default;
  virtual void draw() = 0;
  template <class A> void serialize(A& ar, std::uint32_t) { ar(CEREAL_NVP(id)); }
};

struct Circle : Shape {
  double radius = 0;
  void draw() override {}
  template <class A> void serialize(A& ar, std::uint32_t) {
    ar(cereal::base_class<Shape>(this), CEREAL_NVP(radius));
  }
};

struct Ring : Circle {
  weak_ptr<Shape> around;
  template <class A> void serialize(A& ar, std::uint32_t) {
    ar(cereal::base_class<Circle>(this), CEREAL_NVP(around));
  }
};

struct Label : Shape {
  explicit Label(std::string text) : text(text) {}
  std::string text;
  void draw() override {}
  template <class A> void serialize(A& ar, std::uint32_t) { ar(CEREAL_NVP(text)); }
  template <class A>
  static void load_and_construct(A& ar, cereal::construct<Label>& construct, std::uint32_t) {
    std::string text;
    ar(CEREAL_NVP(text));
    construct(text);
  }
};

}  // namespace geo

CEREAL_CLASS_VERSION(geo::Shape, 1)
CEREAL_CLASS_VERSION(geo::Circle, 2)
CEREAL_REGISTER_TYPE(geo::Circle)
CEREAL_REGISTER_TYPE_WITH_NAME(geo::Ring, "ring")
CEREAL_REGISTER_TYPE(geo::Label)
CEREAL_REGISTER_POLYMORPHIC_RELATION(geo::Shape, geo::Label)

template <class T>
unique_ptr<T> circle(int id, double radius) {
  auto shape = make_unique<T>();
  shape->id = id;
  shape->radius = radius;
  return shape;
}

struct Vertex {
  int id;
  std::vector<shared_ptr<Vertex>> edges;
  template <class A> void serialize(A& ar) {
    ar(CEREAL_NVP(id), cereal::defer(edges));
  }
};

struct Later {
  int now, later;
  template <class A> void serialize(A& ar) { ar(CEREAL_NVP(now), cereal::defer(later)); }
};

static Groups groups([] {
  addAll("pointers", [](auto& io) {
    auto first = make_shared<Link>(Link{1}), second = make_shared<Link>(Link{2});
    first->next = second;
    second->next = first;
    second->previous = first;
    io("unique", make_unique<int>(5));
    io("nullUnique", unique_ptr<int>());
    io("number", make_shared<int>(6));
    io("equalNumber", make_shared<int>(6));
    io("nullShared", shared_ptr<int>());
    io("weakFirst", weak_ptr<Link>(first));
    io("cycle", first);
    io("again", second);
    io("expired", weak_ptr<Link>());
    auto list = make_shared<std::vector<int>>(2, 7);
    io("list", list);
    io("sameList", list);
  });

  addAll("polymorphic", [](auto& io) {
    using namespace geo;
    shared_ptr<Circle> disc = circle<Circle>(1, 0.5);
    shared_ptr<Ring> ring = circle<Ring>(2, 1.5);
    ring->around = ring;
    io("shapes", std::vector<shared_ptr<Shape>>{disc, ring, nullptr, disc, make_shared<Label>("a")});
    io("weak", weak_ptr<Shape>(disc));
    io("nullWeak", weak_ptr<Shape>());
    io("unique", unique_ptr<Shape>(circle<Circle>(3, 2.5)));
    io("uniqueLabel", unique_ptr<Shape>(make_unique<Label>("b")));
    io("nullUnique", unique_ptr<Shape>());
    io("exactShared", disc);
    io("exactWeak", weak_ptr<Circle>(disc));
    io("exactUnique", circle<Circle>(4, 3.5));
    io("derived", shared_ptr<Circle>(ring));
    io("nullExact", shared_ptr<Circle>());
  });

  addAll("deferment", [](auto& io) {
    auto a = make_shared<Vertex>(Vertex{1}), b = make_shared<Vertex>(Vertex{2});
    a->edges = {b, a};
    b->edges = {a};
    io("vertices", std::vector<shared_ptr<Vertex>>{a, b});
    io("between", 3);
    io.serializeDeferments();
  });

  addAll("replay", [](auto& io) {
    io("first", Later{1, 2});
    io.serializeDeferments();
    io("second", Later{3, 4});
    io.serializeDeferments();
  });
});
