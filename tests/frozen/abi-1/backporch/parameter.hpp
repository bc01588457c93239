// A parameter's one declaration. Plugins read its value through the same object.
#pragma once

#include <backporch/abi.h>

#include <cstdint>

namespace bp {

enum class Type : std::int32_t { number, integer, on_off, choice, text, file, clip };

/// The fields are those of bp_parameter.
struct Parameter {
    const char* id = "";
    Type type = Type::number;
    const char* label = "";
    const char* unit = "";
    const char* fallback = "";
    const char* choices = "";
    double minimum = 0;
    double maximum = 0;
    bool keyframes = false;
    bool required = false;
    const char* help = "";

    [[nodiscard]] constexpr bp_parameter flat() const {
        const int flags = (keyframes ? BP_TAKES_KEYFRAMES : 0) | (required ? BP_REQUIRED : 0);
        return {sizeof(bp_parameter),
                id,
                static_cast<std::int32_t>(type),
                static_cast<std::uint32_t>(flags),
                label,
                unit,
                fallback,
                choices,
                minimum,
                maximum,
                help};
    }
};

} // namespace bp
