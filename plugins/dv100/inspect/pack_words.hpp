// What packs and flags mean, in words.
#pragma once

#include "dif/picture.hpp"

namespace bp::dv100 {

/// "60 FF FF D4 7F"
std::string in_hex(dif::Bytes bytes);

std::string name_of(dif::PackType type);
/// Empty for a pack that is unknown.
std::string words_for(const dif::Pack& pack, const dif::System& system);
std::string words_for(dif::Status status);

/// "2024-07-08 19:55:58", or as much of it as the camera has given.
std::string recording_time_of(const dif::Picture& picture);

} // namespace bp::dv100
