#include "dvb/inspect/wording.hpp"

#include "base/text.hpp"
#include "signal/graticule.hpp"

#include <fmt/core.h>

namespace bp::dvb {

std::string name_of(System system) {
    return system.has_inner_code()
               ? fmt::format("DVB-S QPSK {}", puncturing_of(system.code_rate).name)
               : fmt::format("DVB-C {}-QAM", 1 << bits_in_a_symbol(system.modulation));
}

std::string decibels_text(double value) {
    return base::figure_text(value, 1) + " dB";
}

std::string rate_text(double rate) {
    const std::string plain = fmt::format("{:.1E}", rate);
    const std::size_t exponent = plain.find('E') + 1;
    return plain.substr(0, exponent) + signal::number_text(std::stoi(plain.substr(exponent)));
}

std::string count_text(std::int64_t count) {
    std::string digits = std::to_string(count);
    for (auto at = std::ssize(digits) - 3; at > 0; at -= 3) {
        digits.insert(at, ",");
    }
    return digits;
}

} // namespace bp::dvb
