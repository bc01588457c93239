// A scope that plots one component of colour against the other.
#pragma once

#include "scopes/signal/signal_scope.hpp"

namespace bp::scopes {

class PlaneScope : public SignalScope {
public:
    using SignalScope::SignalScope;

protected:
    /// Both axes reach so far from 0. The plot will get so many traces, of so many points.
    void add_plane(double reach, std::size_t traces, int points);
    /// Only some of the traces have their points joined.
    void plot(const Sight& sight, std::size_t trace, std::span<const float> x,
              std::span<const float> y) const;

private:
    double reach_ = 1;
    std::size_t traces_ = 1;
};

} // namespace bp::scopes
