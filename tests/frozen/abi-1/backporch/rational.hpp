// Exact fractions, for rates, times and aspects.
#pragma once

#include <compare>
#include <cstdint>
#include <limits>
#include <stdexcept>
#include <string>

namespace bp {

/// Always in lowest terms, with a positive denominator. Throws rather than overflow.
class Rational {
public:
    constexpr Rational() = default;
    constexpr Rational(std::int64_t whole) : num_(whole) {}
    constexpr Rational(std::int64_t num, std::int64_t den) : Rational(reduced(num, den)) {}

    [[nodiscard]] constexpr std::int64_t num() const { return num_; }
    [[nodiscard]] constexpr std::int64_t den() const { return den_; }

    [[nodiscard]] constexpr double to_double() const {
        return static_cast<double>(num_) / static_cast<double>(den_);
    }
    [[nodiscard]] constexpr std::int64_t floor() const {
        return (num_ / den_) - (num_ % den_ < 0 ? 1 : 0);
    }
    [[nodiscard]] constexpr std::int64_t ceil() const {
        return (num_ / den_) + (num_ % den_ > 0 ? 1 : 0);
    }
    /// Halves round up.
    [[nodiscard]] constexpr std::int64_t round() const { return (*this + Rational(1, 2)).floor(); }

    [[nodiscard]] std::string to_string(char separator = '/') const {
        return std::to_string(num_) + separator + std::to_string(den_);
    }

    friend constexpr Rational operator+(Rational a, Rational b) {
        return reduced((Wide{a.num_} * b.den_) + (Wide{b.num_} * a.den_), Wide{a.den_} * b.den_);
    }
    friend constexpr Rational operator-(Rational a, Rational b) {
        return reduced((Wide{a.num_} * b.den_) - (Wide{b.num_} * a.den_), Wide{a.den_} * b.den_);
    }
    friend constexpr Rational operator*(Rational a, Rational b) {
        return reduced(Wide{a.num_} * b.num_, Wide{a.den_} * b.den_);
    }
    friend constexpr Rational operator/(Rational a, Rational b) {
        return reduced(Wide{a.num_} * b.den_, Wide{a.den_} * b.num_);
    }
    friend constexpr bool operator==(Rational a, Rational b) = default;
    friend constexpr std::strong_ordering operator<=>(Rational a, Rational b) {
        return Wide{a.num_} * b.den_ <=> Wide{b.num_} * a.den_;
    }

private:
    __extension__ using Wide = __int128;

    static constexpr Rational reduced(Wide num, Wide den) {
        if (den == 0) {
            throw std::domain_error("a fraction has a denominator of zero");
        }
        Wide divisor = den;
        for (Wide rest = num; rest != 0;) {
            const Wide next = divisor % rest;
            divisor = rest;
            rest = next;
        }
        if ((divisor < 0) != (den < 0)) {
            divisor = -divisor;
        }
        num /= divisor;
        den /= divisor;
        constexpr Wide limit = std::numeric_limits<std::int64_t>::max();
        if (num > limit || num < -limit || den > limit) {
            throw std::overflow_error("a time or rate is too large to hold exactly");
        }
        Rational result;
        result.num_ = static_cast<std::int64_t>(num);
        result.den_ = static_cast<std::int64_t>(den);
        return result;
    }

    std::int64_t num_ = 0;
    std::int64_t den_ = 1;
};

} // namespace bp
