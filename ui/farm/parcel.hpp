// Values as they pass between a farm and its jobs: CBOR, which holds any file name and any number,
// with a checksum.
#pragma once

#include <nlohmann/json.hpp>

#include <filesystem>

namespace bp::farm {

using Json = nlohmann::json;

/// Bytes are not as they were written.
struct Damaged : std::runtime_error {
    Damaged() : std::runtime_error("it is damaged") {}
};

std::string sealed(const Json& value);
/// Throws Damaged.
Json unsealed(std::string_view bytes);

/// The file appears whole or not at all. Both throw a Failure.
void save_parcel(const std::filesystem::path& file, const Json& value);
Json load_parcel(const std::filesystem::path& file);

Json binary_of(std::string_view bytes);
std::string_view bytes_within(const Json& binary);

} // namespace bp::farm
