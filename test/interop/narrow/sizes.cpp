// Built with 32-bit size tags. Loads the binary file that it is given, and saves it there again.

#define CEREAL_SIZE_TYPE uint32_t

#include <cereal/archives/binary.hpp>
#include <cereal/types/map.hpp>
#include <cereal/types/string.hpp>
#include <cereal/types/vector.hpp>
#include <fstream>

int main(int, char** argv) {
  std::map<std::string, std::vector<short>> scores;
  {
    std::ifstream file(argv[1], std::ios::binary);
    cereal::BinaryInputArchive{file}(scores);
  }
  scores["new"] = {scores.at("old").at(1)};
  std::ofstream file(argv[1], std::ios::binary);
  cereal::BinaryOutputArchive{file}(scores);
}
