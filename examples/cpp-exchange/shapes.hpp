#pragma once

// Archives come first: CEREAL_REGISTER_TYPE binds a type to the ones included so far.
#include <cereal/archives/json.hpp>
#include <cereal/archives/portable_binary.hpp>
#include <cereal/types/memory.hpp>

struct Shape {
  virtual ~Shape() = default;
  virtual double area() const = 0;
};

struct Circle : Shape {
  double radius;
  explicit Circle(double radius = 0) : radius(radius) {}
  double area() const override { return 3.141592653589793 * radius * radius; }

  template <class Archive>
  void serialize(Archive& ar) { ar(CEREAL_NVP(radius)); }
};

struct Rectangle : Shape {
  double width, height;
  explicit Rectangle(double width = 0, double height = 0) : width(width), height(height) {}
  double area() const override { return width * height; }

  template <class Archive>
  void serialize(Archive& ar) { ar(CEREAL_NVP(width), CEREAL_NVP(height)); }
};

CEREAL_REGISTER_TYPE(Circle)
CEREAL_REGISTER_TYPE(Rectangle)
CEREAL_REGISTER_POLYMORPHIC_RELATION(Shape, Circle)
CEREAL_REGISTER_POLYMORPHIC_RELATION(Shape, Rectangle)
