// A number that may change over time: "0.5", or keyframes such as "-1@0:ease~1@49".
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace bp {

class Curve {
public:
    /// How the value goes on from a key to the next.
    enum class Shape { linear, hold, ease };

    struct Key {
        std::int64_t frame = 0;
        double value = 0;
        Shape shape = Shape::linear;

        friend bool operator==(const Key&, const Key&) = default;
    };
    struct Shot;

    Curve();
    explicit Curve(double constant);

    /// Throws a Failure.
    static Curve parse(std::string_view text);
    /// One curve after another, in order of time. Their frames are `pace` to one of the result's.
    /// Its text tells it from any other, but cannot be parsed.
    static Curve spliced(std::vector<Shot> shots, double pace);
    [[nodiscard]] std::string to_string() const;

    /// Level outside the keys. A second field is at frame + 0.5.
    [[nodiscard]] double at(double frame) const;

    /// In order of time; none if the number is constant.
    [[nodiscard]] const std::vector<Key>& keys() const { return keys_; }
    /// What it was spliced from, if it was.
    [[nodiscard]] const std::vector<Shot>& shots() const { return shots_; }
    [[nodiscard]] double pace() const { return pace_; }
    [[nodiscard]] bool has_key(std::int64_t frame) const;
    void set_key(Key key);
    /// Without its last key, the curve stays at that key's value.
    void remove_key(std::int64_t frame);
    /// It replaces a key that is there.
    void move_key(std::int64_t from, std::int64_t to);
    void set_shape(std::int64_t frame, Shape shape);
    /// A key that is there keeps its shape, and a new one takes that of the one before.
    void key_value(std::int64_t frame, double value);
    /// What a control does: sets the constant, or a key if there are keys.
    void set_value(std::int64_t frame, double value);
    void delay(std::int64_t frames);

    friend bool operator==(const Curve& one, const Curve& other);

private:
    [[nodiscard]] double spliced_at(double frame) const;

    double constant_ = 0;
    std::vector<Key> keys_;
    std::vector<Shot> shots_;
    double pace_ = 1;
};

struct Curve::Shot {
    std::int64_t from = 0;
    Curve curve;

    friend bool operator==(const Shot&, const Shot&) = default;
};

} // namespace bp
