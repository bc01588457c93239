// JSON on standard output.
#pragma once

#include <nlohmann/json.hpp>

#include <cstdio>

namespace bp::cli {

using Json = nlohmann::ordered_json;

/// On one line. A file's name need not be valid UTF-8, but the JSON must.
inline void print_json(const Json& json) {
    std::puts(json.dump(-1, ' ', false, Json::error_handler_t::replace).c_str());
}

} // namespace bp::cli
