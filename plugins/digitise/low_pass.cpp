#include "digitise/low_pass.hpp"

#include "analogue/filters.hpp"

#include <algorithm>
#include <numbers>
#include <utility>

namespace bp::digitise {
namespace {

using Complex = std::complex<double>;
using std::numbers::pi;

constexpr Complex j{0, 1};

/// From its poles in the left half plane, and its zeros.
LowPass network(const std::vector<Complex>& poles, const std::vector<Complex>& zeros = {}) {
    double delay = 0;
    double slowest_decay = 1;
    for (const Complex pole : poles) {
        delay -= (1.0 / pole).real();
        slowest_decay = std::min(slowest_decay, -pole.real());
    }
    const auto response = [=](double frequency) {
        Complex gain = std::polar(1.0, frequency * delay);
        for (const Complex zero : zeros) {
            gain *= 1.0 - (j * frequency / zero);
        }
        for (const Complex pole : poles) {
            gain /= 1.0 - (j * frequency / pole);
        }
        return gain;
    };
    constexpr double time_constants = 12;
    return {response, time_constants / slowest_decay / (2 * pi)};
}

/// Evenly spread in angle, on the left half of an ellipse.
std::vector<Complex> poles_on(double half_width, double half_height, int order) {
    std::vector<Complex> poles;
    poles.reserve(order);
    for (int index = 0; index < order; ++index) {
        const double angle = pi * (index + 0.5) / order;
        poles.emplace_back(-half_width * std::sin(angle), half_height * std::cos(angle));
    }
    return poles;
}

/// The ε of a loss of 1 + ε² in power.
double epsilon_of(double decibels) {
    return std::sqrt(std::pow(10, decibels / 10) - 1);
}

/// The Bessel polynomial, by its recurrence. As a filter's denominator it gives a delay of 1.
Complex bessel_polynomial(int order, Complex s) {
    Complex before = 1;
    Complex value = s + 1.0;
    for (int degree = 2; degree <= order; ++degree) {
        before = std::exchange(value, (((2.0 * degree) - 1) * value) + (s * s * before));
    }
    return value;
}

double complement_of(double modulus) {
    return std::sqrt(1 - (modulus * modulus));
}

/// Jacobi's cd at so many quarter periods, by Landen's transformation.
Complex jacobi_cd(Complex quarters, double modulus) {
    std::array<double, 8> moduli{};
    for (double& smaller : moduli) {
        modulus = std::pow(modulus / (1 + complement_of(modulus)), 2);
        smaller = modulus;
    }
    std::ranges::reverse(moduli);
    Complex value = std::cos(quarters * pi / 2.0);
    for (const double smaller : moduli) {
        value = (1 + smaller) * value / (1.0 + (smaller * value * value));
    }
    return value;
}

/// The modulus that has this nome, from the theta series.
double modulus_of(double nome) {
    double upper = 1;
    double lower = 1;
    for (int term = 1; term < 12; ++term) {
        upper += std::pow(nome, term * (term + 1));
        lower += 2 * std::pow(nome, term * term);
    }
    return 4 * std::sqrt(nome) * std::pow(upper / lower, 2);
}

} // namespace

LowPass raised_cosine(double roll_off) {
    return {
        [=](double frequency) { return analogue::roll_off(frequency, 1 - roll_off, 1 + roll_off); },
        4 + (2 / roll_off)};
}

LowPass gaussian() {
    return {[](double frequency) { return std::exp2(-frequency * frequency / 2); }, 1.2};
}

LowPass butterworth(int order) {
    return network(poles_on(1, 1, order));
}

LowPass bessel(int order) {
    const auto response = [order](double radians) {
        return std::polar(1.0, radians) * bessel_polynomial(order, 0) /
               bessel_polynomial(order, j * radians);
    };
    double half_power = 0;
    for (int halving = 0; halving < 40; ++halving) {
        const double tried = half_power + std::ldexp(4, -halving);
        half_power = std::norm(response(tried)) > 0.5 ? tried : half_power;
    }
    return {[=](double frequency) { return response(frequency * half_power); }, 3};
}

LowPass chebyshev(int order, double ripple_db) {
    const double spread = std::asinh(1 / epsilon_of(ripple_db)) / order;
    return network(poles_on(std::sinh(spread), std::cosh(spread), order));
}

LowPass elliptic(int order, double ripple_db, double stop_db) {
    const double epsilon = epsilon_of(ripple_db);
    const double discrimination = epsilon / epsilon_of(stop_db);
    const double complement = complement_of(discrimination);
    const double quarters = order * std::comp_ellint_1(discrimination);
    // The cutoff as a share of the frequency at which the stop band starts.
    const double selectivity =
        modulus_of(std::exp(-pi * std::comp_ellint_1(complement) / quarters));
    const double damping = std::ellint_1(complement, std::atan(1 / epsilon)) / quarters;
    std::vector<Complex> poles;
    std::vector<Complex> zeros;
    for (int odd = 1; odd < 2 * order; odd += 2) {
        const double place = 1.0 * odd / order;
        poles.push_back(j * jacobi_cd({place, -damping}, selectivity));
        if (odd != order) {
            zeros.push_back(j / (selectivity * jacobi_cd(place, selectivity)));
        }
    }
    return network(poles, zeros);
}

} // namespace bp::digitise
