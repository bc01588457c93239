// A number that may change over time: "0.5", or keyframes such as "-1@0~1@49".
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace bp::host {

class Curve {
public:
    struct Key {
        std::int64_t frame = 0;
        double value = 0;

        friend bool operator==(const Key&, const Key&) = default;
    };

    explicit Curve(double constant = 0) : constant_(constant) {}

    /// Throws a Failure.
    static Curve parse(std::string_view text);
    [[nodiscard]] std::string to_string() const;

    /// Linear between keys, level outside them. A second field is at frame + 0.5.
    [[nodiscard]] double at(double frame) const;

    /// In order of time; none if the number is constant.
    [[nodiscard]] const std::vector<Key>& keys() const { return keys_; }
    [[nodiscard]] bool has_key(std::int64_t frame) const;
    void set_key(Key key);
    /// Without its last key, the curve stays at that key's value.
    void remove_key(std::int64_t frame);
    /// What a control does: sets the constant, or a key if there are keys.
    void set_value(std::int64_t frame, double value);

private:
    double constant_;
    std::vector<Key> keys_;
};

} // namespace bp::host
