// What the generated program builds its values with.
#pragma once

#include <cmath>

#include "harness.hpp"

struct Virtual {
  virtual ~Virtual() = default;
};

// Unlike an initializer list, this takes items that cannot be copied.
template <class Container, class... Items>
Container of(Items... items) {
  if constexpr (sizeof...(Items) == 0) {
    return Container();
  } else {
    std::common_type_t<Items...> all[] = {std::move(items)...};
    return Container(std::make_move_iterator(all), std::make_move_iterator(std::end(all)));
  }
}

template <class Adapter, class... Items>
Adapter adapter(Items... items) {
  return Adapter(of<typename Adapter::container_type>(std::move(items)...));
}

template <class Array, class... Items>
Array braced(Items... items) {
  return Array{{std::move(items)...}};
}
